import { fromHex } from "@bin/core/bytes";
import { interpolateInferno } from "d3-scale-chromatic";
import { framesIn } from "../../protocol/frames.js";
import { type Area, LIMITS, NOT_KEPT, type Picture } from "../../protocol/messages.js";
import { clamp, inWholeSamples } from "../base/areas.js";
import { ask, type Query } from "../base/server.js";
import type { Pair } from "../base/state.js";
import type { Plane } from "./plane.js";
import type { Box, Pen } from "./surface.js";

/** A narrower range would paint plain noise in hot colours. */
const LEAST_DECIBELS = 30;
const MOST_DECIBELS = 100;
/** Once a pixel is longer than this many FFTs, a burst may be a speck, so columns are made wider. */
const LONG_PIXEL = 4;
const WIDE_COLUMN = 2;

/** Inferno, as the four bytes of each pixel. */
const inferno = Array.from({ length: 256 }, (_, shade) => `${interpolateInferno(shade / 255).slice(1)}ff`);
const palette = new Uint32Array(fromHex(inferno.join("")).buffer);

/** A picture from the server, which can be coloured again and drawn at any place and size. */
export class HeatMap {
  #image: HTMLCanvasElement | undefined;
  #limits = "";

  /** A coarse picture is not smoothed, which would dim a burst of one pixel. */
  constructor(
    readonly picture: Picture,
    private readonly isCoarse: boolean,
  ) {}

  /** The next picture of a live view, which takes over this one's canvas. */
  followedBy(picture: Picture): HeatMap {
    const next = new HeatMap(picture, this.isCoarse);
    next.#image = this.#image;
    return next;
  }

  /** From just under the noise, so that its shape shows faintly, to the highest level here or `elsewhere`. */
  fittingLimits(elsewhere = -Infinity): Pair {
    const { noiseDbfs, highestDbfs } = this.picture;
    if (noiseDbfs === null) return [-100, 0];
    const highest = Math.max(highestDbfs, Math.min(elsewhere, noiseDbfs + MOST_DECIBELS / 2));
    const low = Math.max(noiseDbfs - 2, highest - MOST_DECIBELS);
    return [Math.round(low), Math.round(Math.max(highest, low + LEAST_DECIBELS))];
  }

  /** In dBFS. Undefined outside the picture. */
  levelAt(sample: number, cycles: number): number | undefined {
    const { start, end, low, high, columns, rows, shades } = this.picture;
    if (sample < start || sample > end || cycles < low || cycles > high) return undefined;
    const column = Math.min(columns - 1, Math.floor(((sample - start) / (end - start)) * columns));
    const row = Math.min(rows - 1, Math.floor(((cycles - low) / (high - low)) * rows));
    return this.#levelOf(shades[column * rows + row]!);
  }

  draw(pen: Pen, { area, x, y }: Plane, limits: Pair): void {
    const { start, end, low, high, columns, rows } = this.picture;
    const [across, down] = [(end - start) / columns, (high - low) / rows];
    // Only the pixels in view, and one more on each side to blend with.
    const left = clamp(Math.floor((area.start - start) / across) - 1, 0, columns);
    const right = clamp(Math.ceil((area.end - start) / across) + 1, 0, columns);
    const top = clamp(Math.floor((high - area.high) / down) - 1, 0, rows);
    const bottom = clamp(Math.ceil((high - area.low) / down) + 1, 0, rows);
    if (left === right || top === bottom) return;
    const [x1, x2] = [x(start + left * across), x(start + right * across)];
    const [y1, y2] = [y(high - top * down), y(high - bottom * down)];
    pen.imageSmoothingEnabled = !this.isCoarse;
    pen.drawImage(this.#coloured(limits), left, top, right - left, bottom - top, x1, y1, x2 - x1, y2 - y1);
  }

  #levelOf(shade: number): number {
    return shade === 0 ? -Infinity : this.picture.highestDbfs - (255 - shade) * this.picture.stepDb;
  }

  #coloured([low, high]: Pair): HTMLCanvasElement {
    if (this.#image && this.#limits === `${low} ${high}`) return this.#image;
    const { columns, rows, shades } = this.picture;
    const colours = palette.map((_, shade) => {
      return palette[clamp(Math.round((255 * (this.#levelOf(shade) - low)) / (high - low)), 0, 255)]!;
    });
    const data = new ImageData(columns, rows);
    const pixels = new Uint32Array(data.data.buffer);
    for (let column = 0, at = 0; column < columns; column++) {
      for (let row = rows - 1; row >= 0; row--) pixels[row * columns + column] = colours[shades[at++]!]!;
    }
    this.#image ??= document.createElement("canvas");
    if (this.#image.width !== columns || this.#image.height !== rows)
      Object.assign(this.#image, { width: columns, height: rows });
    this.#image.getContext("2d")!.putImageData(data, 0, 0);
    this.#limits = `${low} ${high}`;
    return this.#image;
  }
}

/** How many columns and rows an area needs to fill a box. */
export function gridFor(area: Area, box: Box, fft: number) {
  const isCoarse = (area.end - area.start) / box.width > LONG_PIXEL * fft;
  const columns = clamp(Math.floor(box.width * (isCoarse ? 1 / WIDE_COLUMN : devicePixelRatio)), 1, LIMITS.columns);
  const rows = clamp(Math.floor(box.height * (isCoarse ? 1 : devicePixelRatio)), 1, LIMITS.rows);
  return { columns, rows, isCoarse };
}

/** Asks for the picture of what is kept of an area, to fill a box. The server sends ever better ones. */
export async function* heatMaps(area: Area, box: Box, fft: number, signal: AbortSignal, more: Query = {}) {
  const { columns: all, rows, isCoarse } = gridFor(area, box, fft);
  const kept = inWholeSamples(area);
  if (kept.start >= kept.end) throw new Error(NOT_KEPT);
  const columns = Math.min(all, Math.ceil((all * (kept.end - kept.start)) / (area.end - area.start)));
  const response = await ask("spectrogram", { ...kept, columns, rows, fft, ...more }, signal);
  for await (const { head, body } of framesIn<Omit<Picture, "shades">>(response.body!)) {
    signal.throwIfAborted();
    yield new HeatMap({ ...head, shades: body }, isCoarse);
  }
}
