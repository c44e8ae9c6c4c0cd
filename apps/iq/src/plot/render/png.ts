import { constants } from "node:zlib";
import { PNG } from "pngjs";
import { textPolygons, textWidth } from "../parts/font.js";
import type { Box, Lines, Picture, Point, Shape, Text } from "../parts/shapes.js";
import { Canvas } from "./canvas.js";

const RGB = 2;

export function encodePng(width: number, height: number, rgb: Uint8Array): Buffer {
  const data = Buffer.from(rgb.buffer, rgb.byteOffset, rgb.length);
  // Prediction filters are slow, and make a noisy spectrogram larger.
  return PNG.sync.write(Object.assign(new PNG(), { width, height, data }), {
    colorType: RGB,
    inputColorType: RGB,
    inputHasAlpha: false,
    filterType: 0,
    deflateLevel: 3,
    deflateStrategy: constants.Z_DEFAULT_STRATEGY,
  });
}

export function renderPng({ width, height, background, shapes }: Picture): Uint8Array {
  const canvas = new Canvas(width, height, background);
  for (const shape of shapes) paint(canvas, shape, { x: 0, y: 0, width, height });
  return encodePng(width, height, canvas.rgb);
}

function paint(canvas: Canvas, shape: Shape, clip: Box): void {
  if (shape.type === "area") canvas.fill([shape.points], shape.colour, shape.opacity, clip);
  else if (shape.type === "lines") canvas.fill(strokes(shape), shape.colour, 1, clip);
  else if (shape.type === "text") canvas.fill(letters(shape), shape.colour, 1, clip);
  else if (shape.type === "image") canvas.draw(shape);
  else for (const member of shape.shapes) paint(canvas, member, shape.clip ?? clip);
}

/** A thin rectangle along each segment. */
function strokes({ lines, width }: Lines): Point[][] {
  const rectangles: Point[][] = [];
  for (const points of lines) {
    for (let index = 1; index < points.length; index++) {
      const [x0, y0] = points[index - 1]!;
      const [x1, y1] = points[index]!;
      const length = Math.hypot(x1 - x0, y1 - y0);
      if (length === 0) continue;
      const dx = ((y1 - y0) * width) / 2 / length;
      const dy = ((x0 - x1) * width) / 2 / length;
      rectangles.push([
        [x0 + dx, y0 + dy],
        [x1 + dx, y1 + dy],
        [x1 - dx, y1 - dy],
        [x0 - dx, y0 - dy],
      ]);
    }
  }
  return rectangles;
}

function letters(text: Text): Point[][] {
  const { content, anchor, sideways } = text;
  const indent = textWidth(content, text) * (anchor === "end" ? 1 : anchor === "middle" ? 0.5 : 0);
  // A baseline between two rows of pixels would blur.
  const [x, y] = [Math.round(text.at[0]), Math.round(text.at[1])];
  const place = (along: number, down: number): Point =>
    sideways ? [x + down, y - along + indent] : [x + along - indent, y + down];
  return textPolygons(content, text, place);
}
