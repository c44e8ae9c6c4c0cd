// Where things lie in the hex view. Across, the unit is one character.

import { make } from "@bin/app-kit/dom";
import { type BitRange, binaryOf, digitsFor, digitsIn, offsetText, spacedHex } from "../../base/words.js";
import { BLOCK_ROWS } from "../base/block-list.js";

export const ROW_HEIGHT = 20;

export class HexGrid {
  readonly perRow: number;
  readonly #digits: number;
  /** The characters of one byte, without the space after it. */
  readonly #cell: number;

  constructor(size: number, showsBits: boolean, columns: number) {
    this.#digits = digitsFor(size);
    this.#cell = showsBits ? 8 : 2;
    this.perRow = [32, 16, 8, 4].find((count) => this.#bytesAt + count * (this.#cell + 2) + 1 <= columns) ?? 2;
  }

  get #bytesAt(): number {
    return this.#digits + 2;
  }

  get #textAt(): number {
    return this.#bytesAt + this.perRow * (this.#cell + 1) + 1;
  }

  get width(): number {
    return this.#textAt + this.perRow;
  }

  line(offset: number, bytes: Uint8Array): HTMLElement {
    const digits = this.#cell === 8 ? Array.from(bytes, binaryOf).join(" ") : spacedHex(bytes);
    const text = Array.from(bytes, (byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : "·")).join("");
    const dimmed = (all: string, dim: RegExp) => all.split(dim).map((run, index) => (index % 2 ? make("i", run) : run));
    return make(
      "div.line",
      make("i", offsetText(offset, this.#digits).padEnd(this.#bytesAt)),
      ...dimmed(digits.padEnd(this.#textAt - this.#bytesAt), /(\b0+(?: 0+)*\b)/),
      ...dimmed(text, /(·+)/),
    );
  }

  /** Boxes behind the digits and the text of some bits, in the block that starts at the offset `from`. */
  boxes(range: BitRange, from: number, kind: string, hasText = true): HTMLElement[] {
    const { perRow } = this;
    const boxes: HTMLElement[] = [];
    const add = (row: number, left: number, right: number) => {
      const box = make(`b.${kind}`);
      Object.assign(box.style, { top: `${row * ROW_HEIGHT}px`, left: `${left}ch`, width: `${right - left}ch` });
      boxes.push(box);
    };
    const last = Math.min(Math.ceil(range.end), from + BLOCK_ROWS * perRow);
    for (let first = Math.max(Math.floor(range.start), from); first < last && range.start < range.end; ) {
      const row = Math.floor((first - from) / perRow);
      const isSplit = first < range.start || first + 1 > range.end;
      // Whole bytes share a box. One that is split has its own, since its bits may count from either end.
      const end = isSplit ? first + 1 : Math.min(Math.floor(range.end), from + (row + 1) * perRow);
      const [column, count] = [first % perRow, end - first];
      const [high, low] = digitsIn(range, first).map((bit) => (bit * this.#cell) / 8) as [number, number];
      const left = this.#bytesAt + column * (this.#cell + 1);
      const [before, after] = [high === 0 ? 0.35 : 0, low === this.#cell ? 0.35 : 0];
      add(row, left + high - before, left + (count - 1) * (this.#cell + 1) + low + after);
      if (hasText) add(row, this.#textAt + column, this.#textAt + column + count);
      first = end;
    }
    return boxes;
  }

  /** The byte of a row at so many characters across, and the digit of it in binary. */
  hit(across: number): { column: number; digit?: number } | undefined {
    if (across >= this.#textAt) return across < this.width ? { column: Math.floor(across - this.#textAt) } : undefined;
    const column = Math.floor((across - this.#bytesAt + 0.5) / (this.#cell + 1));
    const inside = across - this.#bytesAt - column * (this.#cell + 1);
    const digit = Math.min(Math.max(Math.floor((8 * inside) / this.#cell), 0), 7);
    return column >= 0 && column < this.perRow ? { column, digit } : undefined;
  }
}
