import fc from "fast-check";
import { expect, test } from "vitest";
import { outline } from "../parts/shapes.js";
import { Canvas } from "./canvas.js";

const WHOLE = { x: 0, y: 0, width: 40, height: 40 };
const paintedArea = ({ rgb }) => rgb.reduce((sum, value) => sum + value, 0) / 3 / 255;

test("the paint on a triangle adds up to its area", () => {
  const coordinate = fc.nat(4000).map((value) => value / 100);
  const point = fc.tuple(coordinate, coordinate);
  fc.assert(
    fc.property(point, point, point, (a, b, c) => {
      const canvas = new Canvas(40, 40, "#000000");
      canvas.fill([[a, b, c]], "#ffffff", 1, WHOLE);
      expect(paintedArea(canvas)).toBeCloseTo(
        Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])) / 2,
        0,
      );
    }),
  );
});

test("holes and clipping leave no paint, then or in the next fill", () => {
  const canvas = new Canvas(40, 40, "#000000");
  const hole = outline({ x: 12, y: 12, width: 2, height: 3 }).reverse();
  const beyond = outline({ x: -50, y: -50, width: 200, height: 200 });
  canvas.fill([beyond, hole], "#ffffff", 1, { x: 10, y: 10, width: 10, height: 10 });
  canvas.fill([outline({ x: 5, y: 15, width: 30, height: 1 })], "#ffffff", 1, WHOLE);
  expect(paintedArea(canvas)).toBe(100 - 6 + 20);
});
