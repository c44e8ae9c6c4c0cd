import { type ScaleLinear, scaleLinear } from "d3-scale";
import { textWidth } from "./font.js";
import { area, type Box, lines, outline, type Point, type Shape, text } from "./shapes.js";
import { colours, styles } from "./theme.js";

export interface Axis {
  readonly label: string;
  readonly domain: readonly [number, number];
  /** For an axis whose ticks are whole numbers that stand for something else. */
  format?(tick: number): string;
}

export interface Scales {
  readonly x: ScaleLinear<number, number>;
  readonly y: ScaleLinear<number, number>;
}

export interface Panel {
  readonly id: string;
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  /** Each series' colour, by its name. */
  readonly legend?: Readonly<Record<string, string>>;
  /** Clipped to the panel's box. */
  draw(scales: Scales): Shape[];
}

interface Tick {
  readonly value: number;
  readonly label: string;
}

const TICK_LENGTH = 5;

/** Round values along `pixels`, as many as fit. `room` gives the pixels that one label needs. */
function ticks(axis: Axis, pixels: number, room: (label: string) => number): Tick[] {
  const scale = scaleLinear(axis.domain, [0, pixels]);
  const largest = Math.max(...axis.domain.map(Math.abs));
  for (let count = 12; ; count--) {
    const format =
      axis.format ?? scale.tickFormat(count, largest < 1e-3 || largest >= 1e12 ? "~e" : largest >= 1e4 ? ",f" : "f");
    const values = scale.ticks(count).filter((value) => !axis.format || Number.isInteger(value));
    const found = values.map((value) => ({ value, label: format(value).replace(/^0e\+0$/, "0") }));
    const spacing = values.length < 2 ? pixels : scale(values[1]!) - scale(values[0]!);
    if (count === 1 || found.every(({ label }) => room(label) <= spacing)) return found;
  }
}

export const verticalTicks = (axis: Axis, pixels: number): Tick[] => ticks(axis, pixels, () => 2.1 * styles.label.size);

export const widestLabel = (found: readonly Tick[]): number =>
  Math.ceil(Math.max(0, ...found.map(({ label }) => textWidth(label, styles.label))));

/** Draws a panel with its data in `box`, and its title, ticks and labels around that. */
export function drawPanel(panel: Panel, box: Box): Shape {
  const right = box.x + box.width;
  const bottom = box.y + box.height;
  const x = scaleLinear(panel.x.domain, [box.x, right]);
  const y = scaleLinear(panel.y.domain, [bottom, box.y]);
  const across = ticks(panel.x, box.width, (label) => textWidth(label, styles.label) + 24);
  const up = verticalTicks(panel.y, box.height);

  // A line through the middle of a pixel is sharp.
  const snapped = (position: number) => Math.floor(position) + 0.5;
  const verticals = (from: number, to: number) =>
    across.map(({ value }) => [from, to].map((end): Point => [snapped(x(value)), end]));
  const horizontals = (from: number, to: number) =>
    up.map(({ value }) => [from, to].map((end): Point => [end, snapped(y(value))]));
  const frame = outline({ x: box.x - 0.5, y: box.y - 0.5, width: box.width + 1, height: box.height + 1 });
  const centred = { ...styles.label, anchor: "middle" } as const;

  const shapes: Shape[] = [
    area(outline(box), colours.panel),
    lines([...verticals(box.y, bottom), ...horizontals(box.x, right)], colours.grid),
    { type: "group", id: `${panel.id}-data`, clip: box, shapes: panel.draw({ x, y }) },
    lines(
      [frame, ...verticals(bottom, bottom + TICK_LENGTH), ...horizontals(box.x - TICK_LENGTH, box.x)],
      colours.frame,
    ),
    ...across.map(({ value, label }) => text(label, [x(value), bottom + 22], centred)),
    ...up.map(({ value, label }) => text(label, [box.x - 9, y(value) + 5], { ...styles.label, anchor: "end" })),
    text(panel.x.label, [box.x + box.width / 2, bottom + 44], centred),
    text(panel.y.label, [box.x - widestLabel(up) - 22, box.y + box.height / 2], { ...centred, sideways: true }),
    text(panel.title, [box.x, box.y - 10], styles.title),
    ...legend(panel.legend ?? {}, right, box.y - 10),
  ];
  return { type: "group", id: panel.id, shapes };
}

function legend(series: Readonly<Record<string, string>>, right: number, baseline: number): Shape[] {
  const shapes: Shape[] = [];
  let end = right;
  for (const [name, colour] of Object.entries(series).reverse()) {
    const start = Math.floor(end - textWidth(name, styles.label));
    const swatch = outline({ x: start - 20, y: baseline - 6, width: 14, height: 3 });
    shapes.push(area(swatch, colour), text(name, [start, baseline], styles.label));
    end = start - 34;
  }
  return shapes;
}
