import { readBuilt } from "../../cli/built-files.js";
import { printable } from "../../cli/text.js";
import type { Point, TextStyle } from "./shapes.js";

/** The advance, and an outline of M, L and Q steps as in SVG, both in thousandths of the font size. */
type Glyph = readonly [advance: number, outline: string];
type Face = Readonly<Record<string, Glyph>> & { readonly missing: Glyph };

const faces: { regular: Face; bold: Face } = JSON.parse(readBuilt("assets/inter.json").toString());

function glyphsOf(content: string, { bold }: TextStyle): Glyph[] {
  const face = bold ? faces.bold : faces.regular;
  // macOS keeps accents apart from their letters in file names.
  return [...printable(content).normalize()].map((character) => face[character] ?? face.missing);
}

export function textWidth(content: string, style: TextStyle): number {
  return (glyphsOf(content, style).reduce((sum, [advance]) => sum + advance, 0) * style.size) / 1000;
}

/** Shortens text in the middle to fit a width, so that a file's name keeps its ending. */
export function fitted(content: string, style: TextStyle, width: number): string {
  const characters = [...content];
  const keeping = (count: number) =>
    count >= characters.length
      ? content
      : `${characters.slice(0, count >> 1).join("")}…${characters.slice(-((count + 1) >> 1)).join("")}`;
  let count = Math.min(characters.length, 200);
  while (count > 2 && textWidth(keeping(count), style) > width) count--;
  return keeping(count);
}

/** Where a curve is cut into straight pieces. Two are enough for letters this small. */
const CURVE_STEPS = [0.5, 1];

const flattened = new Map<string, Point[][]>();

function polygonsOf(steps: string): Point[][] {
  const known = flattened.get(steps);
  if (known) return known;
  const polygons: Point[][] = [];
  for (const [, kind, numbers] of steps.matchAll(/([MLQ])([^MLQ]*)/g)) {
    const [x = 0, y = 0, endX = 0, endY = 0] = numbers!.split(" ").map(Number);
    if (kind === "M") polygons.push([]);
    const polygon = polygons.at(-1)!;
    if (kind === "Q") polygon.push(...curve(polygon.at(-1)!, [x, y], [endX, endY]));
    else polygon.push([x, y]);
  }
  flattened.set(steps, polygons);
  return polygons;
}

/** The polygons of a line of text. `place` is given pixels along the baseline, and down from it. */
export function textPolygons(
  content: string,
  style: TextStyle,
  place: (along: number, down: number) => Point,
): Point[][] {
  const scale = style.size / 1000;
  let next = 0;
  return glyphsOf(content, style).flatMap(([advance, steps]) => {
    const left = next;
    next += advance;
    return polygonsOf(steps).map((polygon) =>
      polygon.map((point) => place((left + point[0]) * scale, point[1] * scale)),
    );
  });
}

function curve(from: Point, control: Point, to: Point): Point[] {
  const along = (t: number, axis: 0 | 1) =>
    (1 - t) ** 2 * from[axis] + 2 * t * (1 - t) * control[axis] + t ** 2 * to[axis];
  return CURVE_STEPS.map((t) => [along(t, 0), along(t, 1)]);
}
