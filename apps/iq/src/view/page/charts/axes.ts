import { scaleLinear } from "d3-scale";
import { formatCount, hertzUnit } from "../../../cli/wording.js";
import { capture, centreOver } from "../base/capture.js";
import { fixed } from "../base/figures.js";
import { type Plane, type Scale, upwards } from "./plane.js";
import { ink, line, sharp, TAG_HEIGHT, tag, write } from "./shapes.js";
import type { Box, Pen } from "./surface.js";

export const TIME_AXIS_HEIGHT = 24;
const TICK = 4;
/** With less room than this beside a chart, an axis has its title inside. */
const ROOM_FOR_TITLE = 70;

export interface Tick {
  readonly at: number;
  readonly text: string;
}

export function ticksOf(scale: Scale, count: number): Tick[] {
  const values = scale.ticks(count);
  const [from = 0, to = 0] = scale.domain();
  const step = values.length > 1 ? Number((values[1]! - values[0]!).toPrecision(2)) : (to - from) / 10;
  return values.map((value) => ({ at: scale(value), text: fixed(value, step) }));
}

export function timeTicks({ area, x, box }: Plane): Tick[] {
  const { origin, sampleRate } = capture;
  const scale = scaleLinear(
    [area.start, area.end].map((sample) => (origin + sample) / (sampleRate ?? 1)),
    x.range(),
  );
  const labelled = (count: number) =>
    ticksOf(scale, count).flatMap(({ at, text }) =>
      sampleRate ? { at, text } : text.includes(".") ? [] : { at, text: formatCount(Number(text)) },
    );
  const longest = labelled(10).at(-1)?.text.length ?? 0;
  // A live view begins before its input does.
  return labelled(Math.max(2, box.width / Math.max(85, 12 * longest))).filter(({ at }) => at >= x(0) - 0.5);
}

export function drawBottomAxis(pen: Pen, box: Box, ticks: readonly Tick[], title: string): void {
  const bottom = box.y + box.height;
  const middle = bottom + 14;
  const titleStart = Math.min(box.x + box.width + 22, pen.canvas.clientWidth - pen.measureText(title).width - 6);
  write(pen, title, titleStart, middle, "left");
  for (const { at, text } of ticks) {
    line(pen, ink.frame, sharp(at), bottom, sharp(at), bottom + TICK);
    if (at + pen.measureText(text).width / 2 + 6 < titleStart) write(pen, text, at, middle, "center");
  }
}

export const drawTimeAxis = (pen: Pen, plane: Plane): void =>
  drawBottomAxis(pen, plane.box, timeTicks(plane), capture.sampleRate ? "Time (s)" : "Sample");

export function drawLeftTicks(pen: Pen, box: Box, ticks: readonly Tick[]): void {
  for (const { at, text } of ticks) {
    line(pen, ink.frame, box.x - TICK, sharp(at), box.x, sharp(at));
    // On a phone, a long figure is squeezed rather than cut off.
    const room = box.x - TICK - 3;
    Object.assign(pen, { fillStyle: ink.label, textAlign: "right" });
    pen.fillText(text, room, Math.max(at, 6), room - 1);
  }
}

export function drawSideTitle(pen: Pen, title: string, x: number, box: Box): void {
  pen.save();
  pen.translate(x, box.y + box.height / 2);
  pen.rotate(-Math.PI / 2);
  write(pen, title, 0, 0, "center");
  pen.restore();
}

export const hasRoomForTitles = (box: Box): boolean => box.x >= ROOM_FOR_TITLE;

/** True frequencies where one centre holds for the whole span, and offsets from the centre otherwise. */
export function frequencyScale({ area, box }: Plane): { name: string; unit: string; scale: Scale } {
  const rate = capture.sampleRate;
  if (!rate) return { name: "Frequency", unit: "c/sample", scale: upwards(area.low, area.high, box) };
  const centre = centreOver(area.start, area.end);
  const [unit, size] = hertzUnit(Math.abs(centre ?? 0) + rate / 2);
  const value = (cycles: number) => ((centre ?? 0) + cycles * rate) / size;
  return {
    name: centre === null ? "Offset" : "Frequency",
    unit,
    scale: upwards(value(area.low), value(area.high), box),
  };
}

export function drawFrequencyAxis(pen: Pen, plane: Plane): void {
  const { box } = plane;
  const { name, unit, scale } = frequencyScale(plane);
  const title = `${name} (${capture.sampleRate ? unit : "cycles/sample"})`;
  const ticks = ticksOf(scale, box.height / 55);
  drawLeftTicks(pen, box, ticks);
  const widest = Math.max(...ticks.map(({ text }) => pen.measureText(text).width));
  if (hasRoomForTitles(box) && widest < box.x - 30) drawSideTitle(pen, title, 15, box);
  else tag(pen, title, box.x, box.y + box.height - TAG_HEIGHT);
}
