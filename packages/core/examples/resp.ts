// RESP 2, the protocol of Redis.
import {
  alt,
  array,
  ascii,
  dispatch,
  lazy,
  map,
  type Parser,
  preceded,
  refine,
  succeed,
  tag,
  take,
  terminated,
  until,
  utf8,
} from "@bin/core";

export type Reply =
  | { tag: "+" | "-"; value: string }
  | { tag: ":"; value: bigint }
  | { tag: "$"; value: Uint8Array | null }
  | { tag: "*"; value: Reply[] | null };

const line = until("\r\n");
const integer = map(
  refine(ascii(line), (text) => /^-?\d{1,19}$/.test(text), "an integer"),
  BigInt,
  String,
);
const nil = preceded(tag("-1\r\n"), succeed(null));

export const resp: Parser<Reply> = dispatch(ascii(1), {
  "+": utf8(line),
  "-": utf8(line),
  ":": integer,
  $: alt(nil, terminated(take(integer), tag("\r\n"))),
  "*": alt(
    nil,
    array(
      lazy(() => resp),
      integer,
    ),
  ),
});
