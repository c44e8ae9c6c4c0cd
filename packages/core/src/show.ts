import type { Path } from "./parser.js";

/** Quotes text so that none of it can act on a terminal or pass for part of the message. */
export function quote(text: string): string {
  const quoted = JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
  return quoted.replace(/[\x7f-\x9f\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/g, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}

/** Stands in for a value that has been put into words already. */
export class Worded {
  constructor(readonly text: string) {}
}

/** A short description of any value, for an error message. */
export function show(value: unknown): string {
  if (value instanceof Worded) return value.text;
  if (typeof value === "string") return quote(value);
  if (value instanceof Uint8Array) {
    const digits = Array.from(value.subarray(0, 16), (byte) => byte.toString(16).padStart(2, "0"));
    return `<${digits.join(" ")}${value.length > 16 ? " ..." : ""}>`;
  }
  if (Array.isArray(value)) return `an array of ${value.length}`;
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

export const isIdentifier = (text: string) => /^[A-Za-z_$][\w$]*$/.test(text);

/** `chunks[2].body`. The middle of a very long path is left out. */
export function showPath(path: Path): string {
  if (path.length > 24) return `${showPath(path.slice(0, 12))} ... ${showPath(path.slice(-12))}`;
  const step = (key: string | number, index: number) =>
    typeof key === "string" && isIdentifier(key) ? `${index > 0 ? "." : ""}${key}` : `[${show(key)}]`;
  return path.map(step).join("");
}

export const plural = (count: number, noun: string) => `${count} ${noun}${count === 1 ? "" : "s"}`;

export const oneOf = (items: readonly string[]) =>
  `one of ${items.slice(0, 12).join(", ")}${items.length > 12 ? ", ..." : ""}`;
