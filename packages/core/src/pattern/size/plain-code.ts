import type { Term } from "./arithmetic.js";

/** An expression in JavaScript numbers, whose value is an integer of magnitude at most `2 ** bits`. */
interface Plain {
  readonly code: string;
  readonly bits: number;
}

/** Up to here a double holds integers exactly, and a quotient never rounds up to one. */
const EXACT_BITS = 52;
/** Up to here JavaScript's 32-bit operators agree with Erlang's. */
const BITWISE_BITS = 30;
const BITWISE: Partial<Record<string, string>> = { band: "&", bor: "|", bxor: "^" };

function combine(operator: string, a: Plain, b: Plain, constant: number | undefined): Plain | undefined {
  const wider = Math.max(a.bits, b.bits);
  if (operator === "+" || operator === "-") return { code: `(${a.code}${operator}${b.code})`, bits: wider + 1 };
  if (operator === "*") return { code: `(${a.code}*${b.code})`, bits: a.bits + b.bits };
  if (BITWISE[operator]) {
    return wider > BITWISE_BITS ? undefined : { code: `(${a.code}${BITWISE[operator]}${b.code})`, bits: wider + 1 };
  }
  if (constant === undefined || constant <= 0) return undefined;
  if (operator === "div") return { code: `Math.trunc(${a.code}/${constant})`, bits: a.bits };
  if (operator === "rem") return { code: `(${a.code}%${constant})`, bits: b.bits };
  if (constant > EXACT_BITS) return undefined;
  if (operator === "bsl") return { code: `(${a.code}*${2 ** constant})`, bits: a.bits + constant };
  return operator === "bsr" ? { code: `Math.floor(${a.code}/${2 ** constant})`, bits: a.bits } : undefined;
}

function unchecked(term: Term, slotCode: (slot: number) => string): Plain | undefined {
  if (term.kind === "slot") return { code: slotCode(term.slot), bits: term.bits };
  if (term.kind === "constant") {
    const { value } = term;
    return typeof value === "bigint" ? { code: `(${value})`, bits: value.toString(2).length } : undefined;
  }
  const { operator, operands } = term;
  const [a, b] = operands.map((operand) => plainCode(operand, slotCode));
  if (a && operator === "negate") return { code: `(0-${a.code})`, bits: a.bits };
  if (a && operator === "bnot") return { code: `(-1-${a.code})`, bits: a.bits + 1 };
  const right = operands[1];
  return a && b && combine(operator, a, b, right?.kind === "constant" ? Number(right.value) : undefined);
}

/** Code for a term, if the widths of its variables prove that no step can fail or need a bigint. */
export function plainCode(term: Term, slotCode: (slot: number) => string): Plain | undefined {
  const plain = unchecked(term, slotCode);
  return plain && plain.bits <= EXACT_BITS ? plain : undefined;
}
