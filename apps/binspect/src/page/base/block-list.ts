// A list of millions of rows. They are fetched and drawn in blocks, and only around those in view.

import { make } from "@bin/app-kit/dom";
import { report } from "./state.js";

export const BLOCK_ROWS = 32;
/** Browsers cap an element's height. A taller list scrolls by more than a pixel for each pixel of its scroll bar. */
const TALLEST = 8e6;
/** While the scroll bar is dragged, most blocks have left the view before they could come. */
const MOST_LOADING = 3;

interface Drawn<Data> {
  readonly element: HTMLElement;
  readonly data: Data;
  readonly generation: number;
}

export interface BlockSource<Data> {
  readonly rowHeight: number;
  load(firstRow: number): Promise<Data>;
  draw(data: Data): HTMLElement;
  /** After a scroll, or a new block. */
  onChange(): void;
}

export class BlockList<Data> {
  readonly blocks = new Map<number, Drawn<Data>>();
  readonly #loading = new Set<number>();
  readonly #sheet = make("div.sheet");
  #rows = 0;
  #generation = 0;
  /** How far the list is scrolled, and the `scrollTop` that stands for that. */
  #offset = 0;
  #scrollTop = 0;

  constructor(
    readonly scroller: HTMLElement,
    readonly source: BlockSource<Data>,
  ) {
    scroller.append(this.#sheet);
    scroller.addEventListener("scroll", () => {
      if (scroller.scrollTop !== this.#scrollTop) this.#moveTo(scroller.scrollTop * this.#scale);
    });
    new ResizeObserver(() => this.scrollTo(this.view[0])).observe(scroller);
    scroller.addEventListener("wheel", (event) => this.#onWheel(event), { passive: false });
  }

  get #farthest(): number {
    return Math.max(this.#rows * this.source.rowHeight - this.scroller.clientHeight, 0);
  }

  get #scale(): number {
    return Math.max(this.#farthest / (TALLEST - this.scroller.clientHeight), 1);
  }

  /** The rows in view, with fractions. */
  get view(): [first: number, count: number] {
    return [this.#offset / this.source.rowHeight, this.scroller.clientHeight / this.source.rowHeight];
  }

  /** Has every block loaded again. Unless it `clears`, each stays until its successor has come. */
  reset(rows: number, clears = false): void {
    this.#rows = rows;
    this.#generation++;
    if (clears) this.#keepOnly([]);
    this.#sheet.style.height = `${Math.min(rows * this.source.rowHeight, TALLEST)}px`;
    this.scrollTo(this.view[0]);
  }

  scrollTo(row: number): void {
    const offset = Math.round(Math.min(Math.max(row * this.source.rowHeight, 0), this.#farthest));
    this.scroller.scrollTop = offset / this.#scale;
    this.#moveTo(offset);
  }

  /** A row just outside the view comes to its edge, and a far one to its upper part. */
  reveal(row: number): void {
    const [first, count] = this.view;
    if (row < first - 2 || row > first + count + 1) this.scrollTo(row - Math.floor(count / 3));
    else if (row < first) this.scrollTo(row);
    else if (row + 1 > first + count) this.scrollTo(row + 1 - count);
  }

  #onWheel(event: WheelEvent): void {
    if (this.#scale === 1 || event.ctrlKey) return;
    event.preventDefault();
    const [first, count] = this.view;
    this.scrollTo(first + event.deltaY * [1 / this.source.rowHeight, 1, count][event.deltaMode]!);
  }

  #moveTo(offset: number): void {
    this.#offset = Math.round(offset);
    this.#scrollTop = this.scroller.scrollTop;
    this.#place();
  }

  #keepOnly(indices: readonly number[]): void {
    for (const [index, block] of this.blocks) {
      if (indices.includes(index)) continue;
      block.element.remove();
      this.blocks.delete(index);
    }
  }

  #place(): void {
    const [top, count] = this.view;
    // One block more on each side is ready for a short scroll.
    const first = Math.max(Math.floor(top / BLOCK_ROWS) - 1, 0);
    const after = Math.ceil(Math.min(top + count + BLOCK_ROWS, this.#rows) / BLOCK_ROWS);
    const wanted = Array.from({ length: after - first }, (_, index) => first + index);
    this.#keepOnly(wanted);
    const shift = this.#scale === 1 ? 0 : this.#scrollTop - this.#offset;
    for (const index of wanted) {
      const block = this.blocks.get(index);
      if (block) block.element.style.top = `${index * BLOCK_ROWS * this.source.rowHeight + shift}px`;
      if (block?.generation !== this.#generation) void this.#load(index);
    }
    const isBehind = wanted.some((index) => this.blocks.get(index)?.generation !== this.#generation);
    this.scroller.ariaBusy = String(isBehind);
    this.source.onChange();
  }

  async #load(index: number): Promise<void> {
    if (this.#loading.has(index) || this.#loading.size === MOST_LOADING) return;
    const generation = this.#generation;
    this.#loading.add(index);
    const data = await this.source.load(index * BLOCK_ROWS).catch(report);
    this.#loading.delete(index);
    if (data === undefined && generation === this.#generation) return;
    if (data !== undefined && generation === this.#generation) {
      const drawn = this.source.draw(data);
      this.blocks.get(index)?.element.remove();
      // In order, for those who read or copy the text.
      const after = Math.min(...[...this.blocks.keys()].filter((other) => other > index));
      this.#sheet.insertBefore(drawn, this.blocks.get(after)?.element ?? null);
      this.blocks.set(index, { element: drawn, data, generation });
    }
    this.#place();
  }
}
