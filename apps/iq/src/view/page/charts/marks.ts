// What is drawn over the data: bursts, annotations, retunes, the selection and the cursors.

import { formatSi } from "../../../cli/wording.js";
import { overlap } from "../../../plot/parts/shapes.js";
import type { Area, Mark, Tuning } from "../../protocol/messages.js";
import { clamp } from "../base/areas.js";
import { capture, centreOver } from "../base/capture.js";
import { state } from "../base/state.js";
import { frequencyScale, hasRoomForTitles, ticksOf } from "./axes.js";
import { boxOf, grownBox, type Plane, planeOf } from "./plane.js";
import { fill, ink, level, outline, TAG_HEIGHT, tag, tagWidth, upright } from "./shapes.js";
import type { Box, Pen } from "./surface.js";

/** Keeps an outline off the signal that it marks, which may be one pixel wide. */
export const CLEARANCE = 3;
const LONGEST_TAG = 40;
const MOST_TAGS = 60;
const BURST = "#eef1f566";

/** The boxes of the marks in view. Of those that fall on the same pixels, only one. */
function placed(marks: readonly Mark[], plane: Plane): [Mark, Box][] {
  const { start, end, low, high } = plane.area;
  const boxes = new Map<string, [Mark, Box]>();
  for (const mark of marks) {
    if (mark.start > end || mark.end < start || mark.low > high || mark.high < low) continue;
    const box = grownBox(boxOf(mark, plane), CLEARANCE);
    boxes.set(`${box.x >> 2} ${box.y >> 2} ${box.width >> 2} ${box.height >> 2}`, [mark, box]);
  }
  return [...boxes.values()];
}

/** A bar along the top for each burst, which shows one that is too short to see. */
export function drawBurstBars(pen: Pen, { area, box, x }: Plane): void {
  let drawnTo = -Infinity;
  for (const { start, end } of state.bursts) {
    const [left, right] = [x(Math.max(start, area.start)) - 1, x(Math.min(end, area.end)) + 1];
    if (end < area.start || start > area.end || right < drawnTo + 1) continue;
    fill(pen, ink.first, { x: left, y: box.y, width: right - left, height: 3 });
    drawnTo = right;
  }
}

function changeText({ centre, gain }: Tuning, before: Tuning): string {
  if (centre !== null && centre !== before.centre) return `Tuned to ${formatSi(centre, "Hz")}`;
  return gain === undefined ? "New segment" : `Gain ${gain}${gain === "auto" ? "" : " dB"}`;
}

/** Where the axis must show offsets, each part that has a centre shows its true frequencies along its left edge. */
function drawOwnFrequencies(pen: Pen, part: Plane): void {
  const { box } = part;
  const { name, unit, scale } = frequencyScale(part);
  if (name === "Offset" || !capture.sampleRate) return;
  for (const { at, text } of ticksOf(scale, box.height / 55)) {
    const width = tagWidth(pen, `${text} ${unit}`);
    const fits = width + 8 < box.width && at > box.y + TAG_HEIGHT / 2 && at < box.y + box.height - 1.5 * TAG_HEIGHT;
    if (!fits) continue;
    tag(pen, `${text} ${unit}`, box.x + 5, at - TAG_HEIGHT / 2, ink.text);
    level(pen, ink.text, at, { ...box, width: 5 });
  }
}

export function drawMarks(pen: Pen, plane: Plane): void {
  const { box } = plane;
  const hasOneCentre = centreOver(plane.area.start, plane.area.end) !== null;
  // On a phone, the axis has its title in the lowest row.
  const bottom = box.y + box.height - (hasRoomForTitles(box) ? 0 : TAG_HEIGHT);
  const tags: Box[] = [];
  function label(words: string, x: number, y: number, colour: string) {
    if (!words || tags.length === MOST_TAGS) return;
    const text = words.length > LONGEST_TAG ? `${words.slice(0, LONGEST_TAG)}…` : words;
    const width = tagWidth(pen, text);
    const left = Math.max(box.x, Math.min(x, box.x + box.width - width));
    const place = [0, 1, 2]
      .map((row) => ({ x: left, y: Math.max(box.y + 4, y) + row * (TAG_HEIGHT + 1), width, height: TAG_HEIGHT }))
      .find((free) => !tags.some((taken) => overlap(free, taken)));
    if (!place) return;
    tags.push(place);
    tag(pen, text, place.x, place.y, colour);
  }

  for (const [index, tuning] of capture.tunings.entries()) {
    const [left, right] = [tuning.start, capture.tunings[index + 1]?.start ?? Infinity].map((sample) =>
      plane.x(clamp(sample, plane.area.start, plane.area.end)),
    ) as [number, number];
    if (left === right) continue;
    const part = { ...box, x: left, width: right - left };
    if (tuning.isSettling) fill(pen, "#4a526099", part);
    else if (!hasOneCentre)
      drawOwnFrequencies(pen, planeOf({ ...plane.area, start: tuning.start, end: tuning.start }, part));
    if (index === 0 || tuning.start <= plane.area.start || tuning.isSettling) continue;
    upright(pen, BURST, left, box);
    label(changeText(tuning, capture.tunings[index - 1]!), left + 1, bottom - TAG_HEIGHT, ink.text);
  }
  const annotations = placed(capture.annotations, plane);
  for (const [, marked] of annotations) outline(pen, ink.annotation, marked);
  for (const [mark, marked] of annotations) label(mark.label, marked.x, marked.y - TAG_HEIGHT - 1, ink.annotation);
  drawBurstBars(pen, plane);
}

/** Outlines an area, which may be thinner than a pixel. With a `shade`, all else is dimmed. */
export function drawHighlight(pen: Pen, area: Area, plane: Plane, colour: string, shade?: string): void {
  const found = boxOf(area, plane);
  const inner = found.width < 3 ? { ...found, x: found.x - 1.5, width: 3 } : found;
  if (shade) {
    pen.fillStyle = shade;
    pen.beginPath();
    for (const { x, y, width, height } of [grownBox(plane.box, 20), inner]) pen.rect(x, y, width, height);
    pen.fill("evenodd");
  } else outline(pen, colour, inner);
  outline(pen, colour, grownBox(inner, -1));
}

export function drawTimeCursors(pen: Pen, { box, x }: Plane): void {
  if (!state.timeCursors) return;
  const [a, b] = state.timeCursors;
  const { symbols } = state;
  const [left, right] = [x(Math.min(a, b)), x(Math.max(a, b))];
  const step = (right - left) / symbols;
  const first = Math.max(1, Math.ceil((box.x - left) / step));
  for (let symbol = first; step >= 4 && symbol < symbols && left + symbol * step < box.x + box.width; symbol++) {
    upright(pen, "#eef1f54d", left + symbol * step, box);
  }
  for (const at of [left, right]) upright(pen, ink.text, at, box);
}

export function drawFrequencyCursors(pen: Pen, { box, y }: Plane): void {
  for (const cycles of state.frequencyCursors ?? []) level(pen, ink.text, y(cycles), box);
}
