import { quote } from "../../show.js";
import { FUNCTIONS, type Operator } from "../size/arithmetic.js";
import type { Tokens } from "./tokens.js";

/** An expression as it is written, with its names not yet looked up. */
export type Expression =
  | { readonly kind: "number"; readonly value: bigint | number }
  | { readonly kind: "variable" | "pin"; readonly name: string; readonly at: number }
  | { readonly kind: "call"; readonly operator: Operator; readonly operands: readonly Expression[] };

/** Erlang's two levels, loosest first. Unlike C, `band` binds like `*`, and the shifts like `+`. */
const LEVELS: readonly (readonly Operator[])[] = [
  ["+", "-", "bor", "bxor", "bsl", "bsr"],
  ["*", "/", "div", "rem", "band"],
];

export const isOperator = (text: string) => LEVELS.some((level) => level.includes(text as Operator));

/** Every walk over an expression recurses, so its size is bounded. */
const MAX_TERMS = 256;

const call = (operator: Operator, ...operands: Expression[]): Expression => ({ kind: "call", operator, operands });

/** Reads one expression. */
export class ExpressionReader {
  #terms = 0;

  constructor(readonly tokens: Tokens) {}

  /** A number, a variable, a pin, or anything in parentheses. */
  term(): Expression {
    const { tokens } = this;
    const token = tokens.next;
    if (tokens.accept("(")) return this.#enclosed();
    if (tokens.accept("^")) {
      if (tokens.next.kind !== "name") throw tokens.unexpected("the name of a pin");
      return { kind: "pin", name: tokens.take().text, at: token.at };
    }
    if (token.kind !== "name" && !("value" in token)) throw tokens.unexpected("a number or a variable");
    tokens.take();
    return "value" in token
      ? { kind: "number", value: token.value }
      : { kind: "variable", name: token.text, at: token.at };
  }

  /** A term, with any signs before it. */
  signed(): Expression {
    const { tokens } = this;
    const { text, kind, at } = tokens.next;
    if (++this.#terms > MAX_TERMS) throw tokens.fault(at, `an expression may have at most ${MAX_TERMS} terms`);
    if (tokens.accept("-")) return call("negate", this.signed());
    if (tokens.accept("+")) return call("plus", this.signed());
    if (tokens.accept("bnot")) return call("bnot", this.signed());
    const term = this.term();
    if (kind !== "name" || !tokens.accept("(")) return term;
    const operator = FUNCTIONS.find((name) => name === text);
    if (!operator) throw tokens.fault(at, `unknown function ${quote(text)}; there are ${FUNCTIONS.join(", ")}`);
    return call(operator, this.#enclosed());
  }

  #enclosed(): Expression {
    const inner = this.#chain(0);
    if (!this.tokens.accept(")")) throw this.tokens.unexpected('an operator or ")"');
    return inner;
  }

  #chain(level: number): Expression {
    const operators = LEVELS[level];
    if (!operators) return this.signed();
    let left = this.#chain(level + 1);
    while (operators.includes(this.tokens.next.text as Operator)) {
      left = call(this.tokens.take().text as Operator, left, this.#chain(level + 1));
    }
    return left;
  }
}

export type Name = Extract<Expression, { name: string }>;

/** The variables and pins in an expression. */
export const namesIn = (expression: Expression): Name[] =>
  expression.kind === "call" ? expression.operands.flatMap(namesIn) : expression.kind === "number" ? [] : [expression];
