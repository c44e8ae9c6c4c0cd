import stringWidth from "string-width";
import { type BitRange, binaryOf, digitsIn, spacedHex } from "../base/words.js";

export interface Screen {
  readonly width: number;
  readonly hasColour: boolean;
}

const COLOURS = { plain: 0, faint: 2, fault: 31, text: 32, number: 36 };

export type Piece = readonly [text: string, colour?: keyof typeof COLOURS];

function cut(text: string, room: number): string {
  let kept = "";
  let left = room;
  for (const character of text) {
    left -= stringWidth(character);
    if (left < 0) break;
    kept += character;
  }
  return kept;
}

const widthOf = (text: string) => (/^[ -~]*$/.test(text) ? text.length : stringWidth(text));

/** One line, cut to the screen's width. */
export function line(pieces: readonly Piece[], { width, hasColour }: Screen): string {
  const fits = pieces.reduce((sum, [text]) => sum + widthOf(text), 0) <= width;
  let room = fits ? width : width - 1;
  let all = "";
  for (const [whole, colour = "plain"] of pieces) {
    const size = widthOf(whole);
    const text = size > room ? `${cut(whole, room)}…` : whole;
    all += hasColour && COLOURS[colour] && text.trim() ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text;
    room -= size;
    if (room < 0) break;
  }
  return `${all.trimEnd()}\n`;
}

/** The first bytes of a range in so many columns. If it splits a byte, its bits, with dots for those of others. */
export function bytesCell(bytes: Uint8Array, range: BitRange, columns: number): string {
  const { start, end } = range;
  const all = bytes.subarray(Math.floor(start), start < end ? Math.ceil(end) : 0);
  if (start % 1 === 0 && end % 1 === 0) {
    const fits = 3 * all.length - 1 <= columns;
    return fits ? spacedHex(all) : `${spacedHex(all.subarray(0, Math.floor((columns - 1) / 3)))} …`;
  }
  const bits = Array.from(all.subarray(0, columns), (byte, index) => {
    const [from, to] = digitsIn(range, Math.floor(start) + index);
    return binaryOf(byte).slice(from, to).padStart(to, ".").padEnd(8, ".");
  }).join(" ");
  const text = bits.length <= columns ? bits : bits.replace(/[. ]/g, "");
  return text.length <= columns ? text : `${text.slice(0, columns - 1)}…`;
}
