// Operators on integers. Each is JavaScript's own wherever the operands' ranges make that exact.

import { constantOf, exactRange, MAX_SHIFT } from "../../check/ranges.js";
import { bitRange, type Integer, integer, isWithin, type Range, SAFE } from "../../check/types.js";
import type { Arithmetic } from "../../expression/syntax.js";
import type { Callback } from "./callback.js";
import { atom, infix, invoke, type Js, prefixed } from "./js.js";

const INT32 = bitRange(32, true);
const UINT32 = bitRange(32, false);
const SHORT_SHIFT = bitRange(5, false);
const ZERO = atom("0");

export interface Operand {
  readonly js: Js;
  readonly type: Integer;
}

export function asBigint({ js, type }: Operand): Js {
  if (type.as === "bigint") return js;
  return /^-?(0x[\da-f]+|\d+)$/.test(js.code) ? atom(`${js.code}n`) : invoke("BigInt", js);
}

export function asNumber(callback: Callback, { js, type }: Operand): Js {
  if (type.as === "number") return js;
  return isWithin(type, SAFE) ? invoke("Number", js) : callback.checked("exact", js);
}

const hasZero = ({ min, max }: Range) => min <= 0n && max >= 0n;

function countOf(callback: Callback, js: Js, range: Range): Js {
  return isWithin(range, { min: 0n, max: MAX_SHIFT }) ? js : callback.checked("shiftCount", js);
}

function division(callback: Callback, operator: "/" | "%", a: Js, b: Js, divisor: Range): Js {
  const name = operator === "/" ? "divide" : "modulo";
  return hasZero(divisor) ? callback.checked(name, a, b) : callback.helper(name, a, b);
}

function onBigints(callback: Callback, operator: Arithmetic, left: Operand, right: Operand): Js {
  const [a, b] = [asBigint(left), asBigint(right)];
  if (operator === "<<" || operator === ">>") return infix(a, operator, countOf(callback, b, right.type));
  const roundsAlike = left.type.min >= 0n && right.type.min > 0n;
  return (operator === "/" || operator === "%") && !roundsAlike
    ? division(callback, operator, a, b, right.type)
    : infix(a, operator, b);
}

/** Undefined if only bigints will do. */
function onNumbers(callback: Callback, operator: Arithmetic, left: Operand, right: Operand): Js | undefined {
  const [{ js: a, type: aRange }, { js: b, type: bRange }] = [left, right];
  const range = exactRange(operator, aRange, bRange);
  const checked = (js: Js) => (isWithin(range, SAFE) ? js : callback.checked("exact", js));
  const power = () => infix(atom("2"), "**", countOf(callback, b, bRange));
  switch (operator) {
    case "+":
    case "-":
      return checked(infix(a, operator, b));
    case "*": {
      const mayBeMinusZero = (aRange.min < 0n && hasZero(bRange)) || (bRange.min < 0n && hasZero(aRange));
      const product = infix(a, "*", b);
      return mayBeMinusZero && isWithin(range, SAFE) ? callback.helper("exact", product) : checked(product);
    }
    case "/":
      return bRange.min > 0n ? invoke("Math.floor", infix(a, "/", b)) : division(callback, "/", a, b, bRange);
    case "%":
      return aRange.min >= 0n && bRange.min > 0n ? infix(a, "%", b) : division(callback, "%", a, b, bRange);
    case "<<":
      return isWithin(bRange, SHORT_SHIFT) && isWithin(range, INT32)
        ? infix(a, "<<", b)
        : checked(constantOf(aRange) === 1n ? power() : infix(a, "*", power()));
    case ">>":
      if (isWithin(bRange, SHORT_SHIFT) && isWithin(aRange, INT32)) return infix(a, ">>", b);
      if (isWithin(bRange, SHORT_SHIFT) && isWithin(aRange, UINT32)) return infix(a, ">>>", b);
      return invoke("Math.floor", infix(a, "/", power()));
    default:
      // The low 32 bits are right whatever the operands.
      if (isWithin(range, INT32)) return infix(a, operator, b);
      return isWithin(range, UINT32) ? infix(infix(a, operator, b), ">>>", ZERO) : undefined;
  }
}

export function arithmetic(
  callback: Callback,
  operator: Arithmetic,
  left: Operand,
  right: Operand,
  result: Integer,
): Js {
  const areNumbers = [left.type, right.type, result].every(({ as }) => as === "number");
  const onlyNumbers = areNumbers ? onNumbers(callback, operator, left, right) : undefined;
  if (onlyNumbers) return onlyNumbers;
  const js = onBigints(callback, operator, left, right);
  if (result.as === "bigint") return js;
  return asNumber(callback, { js, type: { ...integer(exactRange(operator, left.type, right.type)), as: "bigint" } });
}

export function negation(operator: "-" | "~", operand: Operand): Js {
  const { js, type } = operand;
  if (type.as !== "number") return prefixed(operator, asBigint(operand));
  if (operator === "~") return isWithin(type, INT32) ? prefixed("~", js) : infix(atom("-1"), "-", js);
  // `-0` would be a float.
  return hasZero(type) ? infix(ZERO, "-", js) : prefixed("-", js);
}
