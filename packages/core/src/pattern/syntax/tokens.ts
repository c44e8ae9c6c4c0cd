import type { GrammarError } from "../../errors.js";
import { quote } from "../../show.js";
import { fault } from "./fault.js";

/** An integer is a bigint and a float is a number, which keeps them apart as Erlang does. */
export type Token = { readonly text: string; readonly at: number } & (
  | { readonly kind: "name" | "symbol" | "end" }
  | { readonly kind: "integer" | "character"; readonly value: bigint }
  | { readonly kind: "float"; readonly value: number }
  | { readonly kind: "string"; readonly codes: readonly number[] }
);

const BLANK = /(?:[ \t\r\n]+|%[^\n]*)*/y;
const NAME = /[A-Za-z_][\w@]*/y;
const SYMBOL = /<<|>>|[-+*/:,()^]/y;
const FLOAT = /\d+(?:_\d+)*\.\d+(?:_\d+)*(?:[eE][-+]?\d+)?(?![\w.#])/y;
const INTEGER = /\d[\w.#]*/y;
const ESCAPE = /\\(?:[0-7]{1,3}|x[\da-fA-F]{2}|x\{[\da-fA-F]+\}|\^[\s\S]|[^x^])/uy;
const ESCAPES: Record<string, number> = { b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27, s: 32, d: 127 };
const RADIX_PREFIXES: Record<string, number> = { "0x": 16, "0o": 8, "0b": 2 };

function integerOf(text: string): bigint | undefined {
  const [, prefix, radixDigits, digits] =
    /^(?:(0[xob])|(\d+)#)?([\da-z]+(?:_[\da-z]+)*)$/.exec(text.toLowerCase()) ?? [];
  const radix = prefix ? RADIX_PREFIXES[prefix]! : Number(radixDigits ?? 10);
  if (digits === undefined || radix < 2 || radix > 36) return undefined;
  let value = 0n;
  for (const character of digits.replaceAll("_", "")) {
    const digit = Number.parseInt(character, radix);
    if (Number.isNaN(digit)) return undefined;
    value = value * BigInt(radix) + BigInt(digit);
  }
  return value;
}

/** The code that an escape stands for, given what follows its backslash. */
function escapedCode(body: string): number {
  if (/^[0-7]/.test(body)) return Number.parseInt(body, 8);
  if (body[0] === "x") return Number.parseInt(body.replace(/[x{}]/g, ""), 16);
  return body[0] === "^" ? body.codePointAt(1)! & 31 : (ESCAPES[body] ?? body.codePointAt(0)!);
}

/** A pattern's text, one token at a time. */
export class Tokens {
  /** The token that `take` will return. */
  next: Token;
  /** The index after the last token taken. */
  taken = 0;
  #index = 0;

  constructor(readonly text: string) {
    this.next = this.#scan();
  }

  take(): Token {
    const token = this.next;
    this.taken = this.#index;
    this.next = this.#scan();
    return token;
  }

  /** Takes the next token if it is this symbol or word. */
  accept(text: string): boolean {
    if (this.next.text !== text) return false;
    this.take();
    return true;
  }

  fault(at: number, reason: string): GrammarError {
    return fault(this.text, at, reason);
  }

  unexpected(expected: string, hint = ""): GrammarError {
    const { kind, text, at } = this.next;
    return this.fault(at, `expected ${expected}, found ${kind === "end" ? "the end" : quote(text)}${hint}`);
  }

  #match(form: RegExp): string | undefined {
    form.lastIndex = this.#index;
    const text = form.exec(this.text)?.[0];
    this.#index += text?.length ?? 0;
    return text;
  }

  #scan(): Token {
    this.#match(BLANK);
    const at = this.#index;
    const span = () => ({ at, text: this.text.slice(at, this.#index) });
    if (at === this.text.length) return { kind: "end", ...span() };
    if (this.#match(NAME)) return { kind: "name", ...span() };
    if (this.#match(SYMBOL)) return { kind: "symbol", ...span() };
    if (this.#match(FLOAT)) {
      const value = Number(span().text.replaceAll("_", ""));
      if (value === Infinity) throw this.fault(at, "the number is too large for a float");
      return { kind: "float", value, ...span() };
    }
    if (this.#match(INTEGER)) {
      const value = integerOf(span().text);
      if (value === undefined) throw this.fault(at, `${quote(span().text)} is not a number`);
      return { kind: "integer", value, ...span() };
    }
    if (this.#match(/\$/y)) {
      return { kind: "character", value: BigInt(this.#character(at, "$ needs a character after it")), ...span() };
    }
    if (this.#match(/"/y)) {
      const codes = [];
      while (!this.#match(/"/y)) codes.push(this.#character(at, "the string has no closing quote"));
      return { kind: "string", codes, ...span() };
    }
    throw this.fault(at, `unexpected ${quote(String.fromCodePoint(this.text.codePointAt(at)!))}`);
  }

  #character(start: number, ifMissing: string): number {
    const at = this.#index;
    const text = this.#match(this.text[at] === "\\" ? ESCAPE : /[\s\S]/uy);
    if (text === undefined) throw at < this.text.length ? this.fault(at, "bad escape") : this.fault(start, ifMissing);
    const code = text[0] === "\\" ? escapedCode(text.slice(1)) : text.codePointAt(0)!;
    if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) throw this.fault(at, "not a Unicode character");
    return code;
  }
}
