import { type Annotation, centerFrequencyAt } from "@bin/dsp";
import { fitted, textWidth } from "../parts/font.js";
import { area, type Box, lines, outline, type Shape, text } from "../parts/shapes.js";
import type { Subject } from "../parts/subject.js";
import { colours, styles } from "../parts/theme.js";

const TAG_HEIGHT = 19;
const MOST_BOXES = 2000;
/** Keeps an outline off the signal that it marks, which may be one pixel wide. */
const CLEARANCE = 2.5;

function place(annotation: Annotation, { info, survey }: Subject, box: Box, byFrequency: boolean): Box {
  const { start, length, lowFrequency, highFrequency } = annotation;
  const rate = info.sampleRate;
  const end =
    length === undefined ? (info.sections.find((next) => next.start > start)?.start ?? Infinity) : start + length;
  const x = (sample: number) => Math.round(box.x + Math.min(1, sample / survey.samples) * box.width);
  const y = (frequency: number | undefined, otherwise: number) => {
    const known = byFrequency && frequency !== undefined && rate !== undefined;
    const offset = known ? (frequency - (centerFrequencyAt(info, start) ?? 0)) / rate : otherwise;
    const inset = Math.ceil(CLEARANCE);
    return box.y + Math.max(inset, Math.min(box.height - inset, Math.round((0.5 - offset) * box.height)));
  };
  const [top, bottom] = [y(highFrequency, 0.5), y(lowFrequency, -0.5)];
  return {
    x: x(start) - CLEARANCE,
    y: Math.min(top, bottom) - CLEARANCE,
    width: x(end) - x(start) + 2 * CLEARANCE,
    height: Math.abs(bottom - top) + 2 * CLEARANCE,
  };
}

const overlap = (a: Box, b: Box) =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

/** A free place for a label, above its annotation or else just inside. */
function placeTag(width: number, marked: Box, box: Box, taken: readonly Box[]): Box | undefined {
  const x = Math.floor(Math.max(box.x, Math.min(marked.x, box.x + box.width - width)));
  const top = Math.floor(Math.max(box.y + 2, marked.y - TAG_HEIGHT - 1));
  return [0, 1, 2]
    .map((row) => ({ x, y: top + row * (TAG_HEIGHT + 1), width, height: TAG_HEIGHT }))
    .find((tag) => !taken.some((other) => overlap(tag, other)));
}

/** An outline for each annotation, and its label where there is room. `byFrequency` says that y is frequency. */
export function drawAnnotations(subject: Subject, box: Box, byFrequency: boolean): Shape[] {
  const outlines = new Map<string, Shape>();
  const tags: Box[] = [];
  const labels: Shape[] = [];
  for (const annotation of subject.info.annotations) {
    if (annotation.start >= subject.survey.samples) continue;
    const marked = place(annotation, subject, box, byFrequency);
    const key = JSON.stringify(marked);
    if (outlines.size === MOST_BOXES && !outlines.has(key)) break;
    const comment = annotation.extra?.["core:comment"];
    const words = (annotation.label ?? (typeof comment === "string" ? comment : "")).slice(0, 1000);
    outlines.set(key, { ...lines([outline(marked)], colours.annotation), tooltip: words });
    // Fitting a label is slow, so see first whether even a short one has room.
    if (!words || !placeTag(TAG_HEIGHT, marked, box, tags)) continue;

    const label = fitted(words, styles.annotation, 320);
    const tag = placeTag(Math.ceil(textWidth(label, styles.annotation)) + 8, marked, box, tags);
    if (!tag) continue;
    tags.push(tag);
    labels.push(area(outline(tag), colours.panel, 0.75), text(label, [tag.x + 4, tag.y + 14], styles.annotation));
  }
  return [...outlines.values(), ...labels];
}
