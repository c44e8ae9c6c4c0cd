import { type ScaleLinear, scaleLinear } from "d3-scale";
import { type Box, element, rect, text, textWidth } from "./svg.js";
import { theme } from "./theme.js";

export interface Axis {
  readonly label: string;
  readonly domain: readonly [number, number];
  /** For an axis whose ticks are whole numbers that stand for something else. */
  format?(tick: number): string;
}

export interface Plane {
  readonly box: Box;
  readonly x: ScaleLinear<number, number>;
  readonly y: ScaleLinear<number, number>;
}

export interface Series {
  readonly name: string;
  readonly colour: string;
}

export interface Panel {
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly legend?: readonly Series[];
  /** Markup that is clipped to the box. */
  draw(plane: Plane): string[];
}

const TICK = 5;
const labelStyle = { fill: theme.label };

/** Round values along `pixels`, as many as fit. `room` gives the pixels that one label needs. */
export function ticks(axis: Axis, pixels: number, room: (label: string) => number): { value: number; label: string }[] {
  const scale = scaleLinear(axis.domain, [0, pixels]);
  for (let count = 12; ; count--) {
    const format = axis.format ?? scale.tickFormat(count, Math.abs(axis.domain[1]) < 1e-4 ? "~e" : ",f");
    const values = scale.ticks(count).filter((value) => !axis.format || Number.isInteger(value));
    const found = values.map((value) => ({ value, label: format(value) }));
    const spacing = values.length < 2 ? pixels : scale(values[1]!) - scale(values[0]!);
    if (count === 1 || found.every(({ label }) => room(label) <= spacing)) return found;
  }
}

export const verticalTicks = (axis: Axis, pixels: number) => ticks(axis, pixels, () => 2.3 * theme.fontSize);

export const sideways = (label: string, x: number, y: number): string =>
  text(label, 0, 0, { ...labelStyle, "text-anchor": "middle", transform: `translate(${x} ${y}) rotate(-90)` });

/** Draws a panel with its data in `box`, and its title, ticks and labels around that. */
export function drawPanel(panel: Panel, box: Box, id: string): string {
  const right = box.x + box.width;
  const bottom = box.y + box.height;
  const x = scaleLinear(panel.x.domain, [box.x, right]);
  const y = scaleLinear(panel.y.domain, [bottom, box.y]);
  const crisp = (position: number) => Math.round(position - 0.5) + 0.5;
  const across = ticks(panel.x, box.width, (label) => textWidth(label, theme.fontSize) + 22).map((tick) => ({
    ...tick,
    at: crisp(x(tick.value)),
  }));
  const up = verticalTicks(panel.y, box.height).map((tick) => ({ ...tick, at: crisp(y(tick.value)) }));
  const lines = (stroke: string, parts: string[]) => element("path", { d: parts.join(""), stroke, fill: "none" });
  const tickWidth = Math.max(0, ...up.map(({ label }) => textWidth(label, theme.fontSize)));

  return element("g", { id }, [
    element("clipPath", { id: `${id}-box` }, [rect(box, {})]),
    rect(box, { fill: theme.panel }),
    lines(theme.grid, [
      ...across.map(({ at }) => `M${at} ${box.y}V${bottom}`),
      ...up.map(({ at }) => `M${box.x} ${at}H${right}`),
    ]),
    element("g", { "clip-path": `url(#${id}-box)` }, panel.draw({ box, x, y })),
    lines(theme.frame, [
      `M${box.x - 0.5} ${box.y - 0.5}H${right + 0.5}V${bottom + 0.5}H${box.x - 0.5}Z`,
      ...across.map(({ at }) => `M${at} ${bottom}v${TICK}`),
      ...up.map(({ at }) => `M${box.x} ${at}h${-TICK}`),
    ]),
    ...across.map(({ label, at }) => text(label, at, bottom + 22, { ...labelStyle, "text-anchor": "middle" })),
    ...up.map(({ label, at }) => text(label, box.x - 9, at + 5, { ...labelStyle, "text-anchor": "end" })),
    text(panel.x.label, box.x + box.width / 2, bottom + 44, { ...labelStyle, "text-anchor": "middle" }),
    sideways(panel.y.label, box.x - tickWidth - 20, box.y + box.height / 2),
    text(panel.title, box.x, box.y - 10, { fill: theme.heading, "font-size": 16, "font-weight": 600 }),
    ...legend(panel.legend ?? [], right, box.y - 10),
  ]);
}

function legend(series: readonly Series[], right: number, baseline: number): string[] {
  let x = right;
  return series.toReversed().flatMap(({ name, colour }) => {
    const start = x - textWidth(name, theme.fontSize);
    x = start - 34;
    return [
      rect({ x: start - 20, y: baseline - 6, width: 14, height: 3 }, { fill: colour }),
      text(name, start, baseline, labelStyle),
    ];
  });
}
