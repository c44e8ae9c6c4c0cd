import { type Expression, ExpressionReader, isOperator, type Name, namesIn } from "./expression.js";
import { readSpecifiers, type Specifiers } from "./specifiers.js";
import { Tokens } from "./tokens.js";

/** `value:size/specifiers`, as it is written. */
export interface Segment extends Readonly<Specifiers> {
  readonly at: number;
  /** The text before the size. */
  readonly label: string;
  readonly value: Expression | { readonly kind: "string"; readonly codes: readonly number[] };
  readonly size: WrittenSize | undefined;
}

export interface WrittenSize {
  readonly at: number;
  readonly text: string;
  readonly expression: Expression;
  /** Whether it is one integer, with no parentheses. */
  readonly literal: boolean;
}

export interface Syntax {
  readonly text: string;
  readonly segments: readonly Segment[];
  /** Every mention of a variable or a pin. */
  readonly names: readonly Name[];
  /** Where `>>` is. */
  readonly end: number;
}

function readValue(tokens: Tokens): Segment["value"] {
  const { kind, text, at } = tokens.next;
  if (kind === "string") {
    let codes: number[] = [];
    for (let token = tokens.next; token.kind === "string"; token = tokens.next) {
      codes = codes.concat(token.codes);
      tokens.take();
    }
    return { kind, codes };
  }
  const reader = new ExpressionReader(tokens);
  if (kind === "name" || text === "^") return reader.term();
  if (kind === "end" || (kind === "symbol" && !"(+-".includes(text))) throw tokens.unexpected("a segment");
  const value = reader.signed();
  if (value.kind === "variable") throw tokens.fault(at, "a variable takes no parentheses");
  return value;
}

function readSize(tokens: Tokens): WrittenSize {
  const { at, kind } = tokens.next;
  const expression = new ExpressionReader(tokens).term();
  return { at, text: tokens.text.slice(at, tokens.taken), expression, literal: kind === "integer" };
}

function readSegment(tokens: Tokens): Segment {
  const { at } = tokens.next;
  const value = readValue(tokens);
  const label = tokens.text.slice(at, tokens.taken);
  const size = tokens.accept(":") ? readSize(tokens) : undefined;
  return { at, label, value, size, ...(tokens.accept("/") ? readSpecifiers(tokens) : {}) };
}

/** @throws GrammarError with a caret under the first thing that is not bit syntax */
export function readSyntax(text: string): Syntax {
  const tokens = new Tokens(text);
  if (!tokens.accept("<<")) throw tokens.unexpected('"<<"');
  const segments: Segment[] = [];
  if (tokens.next.text !== ">>") {
    do segments.push(readSegment(tokens));
    while (tokens.accept(","));
  }
  const { at: end, text: found } = tokens.next;
  if (!tokens.accept(">>")) {
    const hint = isOperator(found) || found === "(" ? "; an expression needs parentheses, as in x:(n*8)/binary" : "";
    throw tokens.unexpected('"," or ">>"', hint);
  }
  if (tokens.next.kind !== "end") throw tokens.unexpected('nothing after ">>"');
  const names = segments.flatMap(({ value, size }) => [
    ...(value.kind === "string" ? [] : namesIn(value)),
    ...(size ? namesIn(size.expression) : []),
  ]);
  return { text, segments, names, end };
}
