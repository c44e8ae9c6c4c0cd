/** Where something is written in a spec. Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** Control characters, and those that end a line or turn the direction of text. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

/** Makes a spec's text safe to show on one line, in a terminal or in a string literal. */
export const printable = (text: string) =>
  text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** A spec that is wrong, or that cannot be translated. Its message is `file:line:column: reason`. */
export class SpecError extends Error {
  override readonly name = "SpecError";
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly reason: string;

  constructor(place: { readonly file: string; readonly line: number; readonly column: number }, reason: string) {
    super(printable(`${place.file}:${place.line}:${place.column}: ${reason}`));
    this.file = place.file;
    this.line = place.line;
    this.column = place.column;
    this.reason = printable(reason);
  }
}

export function refuse(place: Place, reason: string): never {
  throw new SpecError(place, reason);
}

export const shorten = (text: string) => (text.length > 80 ? `${text.slice(0, 77)}...` : text);

/** A spec's own words, inside a message. */
export const quoted = (text: string) => `\`${shorten(text.trim().replace(/\s+/g, " "))}\``;
