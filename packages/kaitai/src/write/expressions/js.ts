/** An expression of JavaScript, and how tightly it binds. */
export interface Js {
  readonly code: string;
  readonly binding: number;
}

const LEVELS = [
  "?",
  "??",
  "||",
  "&&",
  "|",
  "^",
  "&",
  "=== !==",
  "< <= > >=",
  "<< >> >>>",
  "+ -",
  "* / %",
  "**",
  "unary",
  ".",
];
const bindingOf = (operator: string) => LEVELS.findIndex((level) => level.split(" ").includes(operator));
const UNARY = bindingOf("unary");

export const atom = (code: string): Js => ({ code, binding: code.startsWith("-") ? UNARY : bindingOf(".") });

const within = ({ code, binding }: Js, least: number) => (binding < least ? `(${code})` : code);

export const invoke = (callee: string, ...args: (Js | string)[]): Js =>
  atom(`${callee}(${args.map((arg) => (typeof arg === "string" ? arg : arg.code)).join(", ")})`);

/** `suffix` is a property or a call of a method, with its dot. */
export const suffixed = (of: Js, suffix: string): Js =>
  atom((/^\d/.test(of.code) ? `(${of.code})` : within(of, bindingOf("."))) + suffix);

export const prefixed = (operator: string, of: Js): Js => ({ code: operator + within(of, UNARY + 1), binding: UNARY });

/** Few readers know how tightly the operators on bits bind, so what they work on is put in brackets. */
export function infix(left: Js, operator: string, right: Js): Js {
  const binding = bindingOf(operator);
  const least = /^([&|^]|<<|>>>?|\?\?)$/.test(operator) ? UNARY : operator === "||" ? bindingOf("|") : binding;
  const isChain = left.binding === binding && /^([&|^]|\|\|)$/.test(operator);
  const first = isChain ? left.code : within(left, /^[=!]==$/.test(operator) ? bindingOf("<<") : least);
  return { code: `${first} ${operator} ${within(right, Math.max(least, binding + 1))}`, binding };
}

export const ternary = (test: Js, yes: Js, no: Js): Js => ({
  code: `${within(test, 1)} ? ${within(yes, 1)} : ${no.code}`,
  binding: 0,
});

/** `use` of a value that may be missing, and then stays so. TypeScript narrows only a plain name. */
export function ifPresent(js: Js, use: (present: Js) => Js): Js {
  const missing = atom("undefined");
  return ternary(infix(js, "===", missing), missing, use(/^[\w$.]+$/.test(js.code) ? js : suffixed(js, "!")));
}
