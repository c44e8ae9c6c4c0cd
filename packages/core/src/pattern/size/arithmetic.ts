// Erlang's arithmetic: an integer is a bigint, a float is a number, and what would raise an error gives undefined.
import { type BitString, type Form, familyOf, toBits } from "../values/forms.js";

export type Numeric = bigint | number;

export const FUNCTIONS = ["abs", "bit_size", "byte_size", "size", "ceil", "floor", "round", "trunc", "float"] as const;

type Binary = "+" | "-" | "*" | "/" | "div" | "rem" | "band" | "bor" | "bxor" | "bsl" | "bsr";
export type Operator = Binary | "negate" | "plus" | "bnot" | (typeof FUNCTIONS)[number];

/** A variable's value is below `2 ** bits` in magnitude, which is Infinity unless its form is `number`. */
export type Term =
  | { readonly kind: "constant"; readonly value: Numeric | BitString | undefined }
  | { readonly kind: "slot"; readonly slot: number; readonly form: Form; readonly bits: number }
  | { readonly kind: "call"; readonly operator: Operator; readonly operands: readonly Term[] };

/** A wider operand is an error, as at Erlang's own limit. Otherwise `1 bsl n` would let four bytes claim 128 MiB. */
const MAX_BITS = 1 << 20;

const isNumeric = (value: unknown): value is Numeric =>
  typeof value === "number" || (typeof value === "bigint" && BigInt.asIntN(MAX_BITS, value) === value);

const finite = (value: number) => (Number.isFinite(value) ? value : undefined);

const shift = (value: bigint, left: bigint) => (value === 0n ? 0n : left > MAX_BITS ? undefined : value << left);

function onIntegers(operator: Operator, a: bigint, b: bigint): bigint | undefined {
  switch (operator) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a * b;
    case "div":
      return b === 0n ? undefined : a / b;
    case "rem":
      return b === 0n ? undefined : a % b;
    case "band":
      return a & b;
    case "bor":
      return a | b;
    case "bxor":
      return a ^ b;
    default:
      return shift(a, operator === "bsl" ? b : -b);
  }
}

function binary(operator: Operator, a: unknown, b: unknown): Numeric | undefined {
  if (!isNumeric(a) || !isNumeric(b)) return undefined;
  if (typeof a === "bigint" && typeof b === "bigint" && operator !== "/") return onIntegers(operator, a, b);
  const [x, y] = [Number(a), Number(b)];
  if (!Number.isFinite(x) || !Number.isFinite(y)) return undefined;
  if (operator === "+" || operator === "-") return finite(operator === "+" ? x + y : x - y);
  return operator === "*" ? finite(x * y) : operator === "/" ? finite(x / y) : undefined;
}

function unary(operator: Operator, a: unknown): Numeric | undefined {
  if (operator === "bit_size" || operator === "byte_size" || operator === "size") {
    if (typeof a !== "object" && typeof a !== "string") return undefined;
    const { bitLength, bytes } = toBits(a as BitString);
    return BigInt(operator === "size" ? Math.floor(bitLength / 8) : operator === "bit_size" ? bitLength : bytes.length);
  }
  if (!isNumeric(a)) return undefined;
  switch (operator) {
    case "plus":
      return a;
    case "negate":
      return -a;
    case "abs":
      return a < 0 ? -a : a;
    case "bnot":
      return typeof a === "bigint" ? ~a : undefined;
    case "float":
      return finite(Number(a));
    case "round":
      // Halves go away from zero.
      return typeof a === "bigint" ? a : BigInt(Math.sign(a) * Math.round(Math.abs(a)));
    default:
      return typeof a === "bigint" ? a : BigInt(Math[operator as "ceil" | "floor" | "trunc"](a));
  }
}

export function evaluate(term: Term, slots: { readonly [slot: number]: unknown }): unknown {
  if (term.kind === "constant") return term.value;
  if (term.kind === "slot") {
    return familyOf(term.form) === "integer" ? BigInt(slots[term.slot] as Numeric) : slots[term.slot];
  }
  const [a, b] = term.operands;
  return b ? binary(term.operator, evaluate(a!, slots), evaluate(b, slots)) : unary(term.operator, evaluate(a!, slots));
}

/** A call, worked out at once if its operands are constants. */
export function apply(operator: Operator, operands: readonly Term[]): Term {
  const term: Term = { kind: "call", operator, operands };
  if (operands.some(({ kind }) => kind !== "constant")) return term;
  return { kind: "constant", value: evaluate(term, []) as Numeric | undefined };
}

export const slotsIn = (term: Term): number[] =>
  term.kind === "slot" ? [term.slot] : term.kind === "call" ? term.operands.flatMap(slotsIn) : [];

/** The value modulo 8, where that is the same for every input. It keeps `x:(n*8)` from unsettling the phase. */
export function residue(term: Term): number | undefined {
  if (term.kind === "constant") return typeof term.value === "bigint" ? Number(term.value & 7n) : undefined;
  if (term.kind === "slot") return undefined;
  const { operator, operands } = term;
  const [a, b] = operands.map(residue);
  if (operator === "*" && (a === 0 || b === 0)) return 0;
  if (a === undefined || b === undefined) return undefined;
  return operator === "+" ? (a + b) & 7 : operator === "-" ? (a - b) & 7 : operator === "*" ? (a * b) & 7 : undefined;
}
