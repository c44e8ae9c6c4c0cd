// A general SVG renderer in WebAssembly took longer to start and draw than a gigabyte takes to measure. Plots need
// only polygons and images.

import type { Box, Image, Point } from "../parts/shapes.js";

const channels = (colour: string) => Buffer.from(colour.slice(1), "hex");

/** RGB pixels, and anti-aliased polygons on them. */
export class Canvas {
  readonly rgb: Buffer;
  /** For each pixel, how much more of it is covered than of the pixel to its left. All zero between fills. */
  readonly #changes: Float32Array;
  readonly #stride: number;

  constructor(
    readonly width: number,
    readonly height: number,
    background: string,
  ) {
    this.rgb = Buffer.alloc(3 * width * height, channels(background));
    this.#stride = width + 2;
    this.#changes = new Float32Array(this.#stride * height);
  }

  draw({ box, rgb }: Image): void {
    for (let row = 0; row < box.height; row++) {
      const source = rgb.subarray(3 * row * box.width, 3 * (row + 1) * box.width);
      this.rgb.set(source, 3 * ((box.y + row) * this.width + box.x));
    }
  }

  /** Polygons that turn the same way add up, and one that turns the other way is a hole. `clip` is in whole pixels. */
  fill(polygons: readonly (readonly Point[])[], colour: string, opacity: number, clip: Box): void {
    let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
    for (const polygon of polygons) {
      let from = polygon.at(-1)!;
      for (const to of polygon) {
        this.#addEdge(from, to, clip);
        left = Math.min(left, to[0]);
        right = Math.max(right, to[0]);
        top = Math.min(top, to[1]);
        bottom = Math.max(bottom, to[1]);
        from = to;
      }
    }
    const column = (x: number) => Math.floor(Math.max(clip.x, Math.min(clip.x + clip.width, x)));
    const paint = channels(colour);
    for (let y = Math.max(clip.y, Math.floor(top)); y < Math.min(clip.y + clip.height, bottom); y++) {
      this.#paintRow(y, column(left), Math.min(column(right) + 1, clip.x + clip.width), paint, opacity);
    }
  }

  #addEdge(from: Point, to: Point, clip: Box): void {
    const direction = from[1] < to[1] ? 1 : -1;
    const slope = (to[0] - from[0]) / (to[1] - from[1]);
    const bottom = Math.min(clip.y + clip.height, Math.max(from[1], to[1]));
    for (let y = Math.max(clip.y, Math.min(from[1], to[1])); y < bottom; ) {
      const row = Math.floor(y);
      const next = Math.min(bottom, row + 1);
      const enters = from[0] + (y - from[1]) * slope;
      const leaves = from[0] + (next - from[1]) * slope;
      this.#addCrossing(row, Math.min(enters, leaves), Math.max(enters, leaves), direction * (next - y), clip);
      y = next;
    }
  }

  /** An edge runs from `left` to `right` within one row, and covers `rise` of everything to the right of it. */
  #addCrossing(row: number, left: number, right: number, rise: number, clip: Box): void {
    for (let x = left; ; ) {
      const next = Math.min(right, Math.floor(x) + 1);
      const share = right === left ? rise : (rise * (next - x)) / (right - left);
      const middle = Math.max(clip.x, Math.min(clip.x + clip.width, (x + next) / 2));
      const at = row * this.#stride + Math.floor(middle);
      const uncovered = middle - Math.floor(middle);
      this.#changes[at]! += share * (1 - uncovered);
      this.#changes[at + 1]! += share * uncovered;
      if (!(next < right)) return;
      x = next;
    }
  }

  #paintRow(y: number, left: number, right: number, paint: Uint8Array, opacity: number): void {
    const { rgb } = this;
    const changes = this.#changes;
    const start = y * this.#stride;
    let cover = 0;
    for (let x = left; x < right; x++) {
      cover += changes[start + x]!;
      const alpha = Math.min(1, Math.abs(cover)) * opacity;
      if (alpha < 0.002) continue;
      const at = 3 * (y * this.width + x);
      rgb[at]! += Math.round((paint[0]! - rgb[at]!) * alpha);
      rgb[at + 1]! += Math.round((paint[1]! - rgb[at + 1]!) * alpha);
      rgb[at + 2]! += Math.round((paint[2]! - rgb[at + 2]!) * alpha);
    }
    changes.fill(0, start + left, start + right + 2);
  }
}
