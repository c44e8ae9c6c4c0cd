import { expect, test } from "vitest";
import { Background } from "./background.js";

/** A cell of white noise with this power, on a DC offset. */
const cell = (noise, i = 0) => ({ i, q: 0, power: noise + i * i, turnReal: i * i, turnImaginary: 0 });

function after(...cells) {
  const background = new Background();
  background.restart(cells[0]);
  for (let at = 0; at < 500; at++) background.learn(cells[at % cells.length]);
  return background;
}
const isLoud = (background, next) => background.powerOf(next) > background.threshold;

test("however steady the noise has been, a slight rise is not loud", () => {
  expect([1.2, 1.5].map((power) => isLoud(after(cell(1)), cell(power)))).toEqual([false, true]);
});

test("noise that strays far needs a greater rise", () => {
  expect([1.5, 3].map((power) => isLoud(after(cell(0.8), cell(1.2)), cell(power)))).toEqual([false, true]);
});

test("the rounding of a bare DC offset is not loud", () => {
  expect([1e-7, 1e-2].map((power) => isLoud(after(cell(0, 0.5)), cell(power, 0.5)))).toEqual([false, true]);
});

test("a far weaker cell shows that the background was a signal", () => {
  expect([0.6, 0.2].map((power) => after(cell(1)).isFarAbove(cell(power), false))).toEqual([false, true]);
});

test("an offset that goes away was a carrier at the centre, unless it is known to be DC", () => {
  const background = after(cell(0.01, 0.5));
  expect([true, false].map((inDoubt) => background.isFarAbove(cell(0.01), inDoubt))).toEqual([true, false]);
});

test("the background follows noise that changes slowly", () => {
  const background = after(cell(1));
  for (let at = 0; at < 300; at++) background.learn(cell(1.3));
  expect(background.noise).toBeCloseTo(1.3, 1);
});

test("before the noise's spread is known, that of white noise is allowed for", () => {
  const background = new Background();
  background.restart(cell(1));
  expect(isLoud(background, cell(1.4))).toBe(false);
});
