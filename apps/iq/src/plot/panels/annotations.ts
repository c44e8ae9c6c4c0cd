import { markOf } from "../parts/annotation.js";
import { fitted, textWidth } from "../parts/font.js";
import { area, type Box, lines, outline, overlap, type Shape, text } from "../parts/shapes.js";
import type { Subject } from "../parts/subject.js";
import { colours, styles } from "../parts/theme.js";

const TAG_HEIGHT = 19;
const MOST_BOXES = 2000;
/** Keeps an outline off the signal that it marks, which may be one pixel wide. */
const CLEARANCE = 2.5;

function place({ start, end, low, high }: ReturnType<typeof markOf>, samples: number, box: Box): Box {
  const inset = Math.ceil(CLEARANCE);
  const x = (sample: number) => Math.round(box.x + Math.min(1, sample / samples) * box.width);
  const y = (cycles: number) =>
    box.y + Math.max(inset, Math.min(box.height - inset, Math.round((0.5 - cycles) * box.height)));
  return {
    x: x(start) - CLEARANCE,
    y: y(high) - CLEARANCE,
    width: x(end) - x(start) + 2 * CLEARANCE,
    height: y(low) - y(high) + 2 * CLEARANCE,
  };
}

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
    const mark = markOf(annotation, subject.info);
    const marked = place(byFrequency ? mark : { ...mark, low: -0.5, high: 0.5 }, subject.survey.samples, box);
    const key = JSON.stringify(marked);
    if (outlines.size === MOST_BOXES && !outlines.has(key)) break;
    const words = mark.label.slice(0, 1000);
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
