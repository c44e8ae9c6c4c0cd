#!/usr/bin/env escript
%% Reads a file of {Pattern, Variables, Input} terms, matches each, and prints one JSON line for each.
main([File]) ->
    {ok, Cases} = file:consult(File),
    [io:format("~s~n", [judge(Case)]) || Case <- Cases].

judge({Pattern, Names, Hex}) ->
    Source = ["f(In) -> case In of ", Pattern, " -> [", lists:join(",", Names), "]; _ -> null end."],
    {ok, Tokens, _} = erl_scan:string(lists:flatten(Source)),
    {ok, Function} = erl_parse:parse_form(Tokens),
    Input = binary:decode_hex(list_to_binary(Hex)),
    %% OTP 25's compiled code can crash the emulator on bad UTF-32, so those patterns go to its evaluator.
    case string:find(Pattern, "utf32") of
        nomatch -> result(Names, compiled(Function, Input));
        _ -> result(Names, evaluated(Function, Input))
    end.

compiled(Function, Input) ->
    {ok, m, Beam} = compile:forms([{attribute, 1, module, m}, {attribute, 1, export, [{f, 1}]}, Function], [report_errors]),
    code:purge(m),
    {module, m} = code:load_binary(m, "m", Beam),
    m:f(Input).

evaluated({function, Line, _, _, Clauses}, Input) ->
    {value, Fun, _} = erl_eval:expr({'fun', Line, {clauses, Clauses}}, []),
    Fun(Input).

result(_, null) -> "null";
result(Names, Values) ->
    ["{", lists:join(",", [[$", Name, "\":", json(Value)] || {Name, Value} <- lists:zip(Names, Values)]), "}"].

json(N) when is_integer(N) -> io_lib:format("{\"int\":\"~w\"}", [N]);
json(F) when is_float(F) -> io_lib:format("{\"float\":~w}", [F]);
json(Bits) ->
    Padded = <<Bits/bits, 0:(-bit_size(Bits) band 7)>>,
    io_lib:format("{\"hex\":\"~s\",\"bitLength\":~w}", [string:lowercase(binary:encode_hex(Padded)), bit_size(Bits)]).
