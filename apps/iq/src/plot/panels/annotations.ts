import type { Annotation } from "../../capture/capture.js";
import { centreAt } from "../../stages/metadata.js";
import type { Subject } from "../subject.js";
import { type Box, element, fitted, rect, text, textWidth, title } from "../svg.js";
import { theme } from "../theme.js";

const FONT_SIZE = 13;
const MOST_BOXES = 2000;
/** Keeps an outline off the signal that it marks, which may be one pixel wide. */
const CLEARANCE = 2.5;

function place(annotation: Annotation, { info, survey }: Subject, box: Box, byFrequency: boolean): Box {
  const { start, length, lowFrequency, highFrequency } = annotation;
  const rate = info.sampleRate?.value;
  const end =
    length === undefined ? (info.sections.find((next) => next.start > start)?.start ?? Infinity) : start + length;
  const x = (sample: number) => Math.round(box.x + Math.min(1, sample / survey.samples) * box.width);
  const y = (frequency: number | undefined, otherwise: number) => {
    const known = byFrequency && frequency !== undefined && rate !== undefined;
    const offset = known ? (frequency - centreAt(start, info)) / rate : otherwise;
    return Math.round(box.y + 3 + (0.5 - Math.max(-0.5, Math.min(0.5, offset))) * (box.height - 6));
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

/** An outline for each annotation, and its label where there is room. `byFrequency` says that y is frequency. */
export function drawAnnotations(subject: Subject, box: Box, byFrequency: boolean): string[] {
  const outlines = new Map<string, string>();
  const tags: Box[] = [];
  const labels: string[] = [];
  for (const annotation of subject.info.annotations) {
    if (annotation.start >= subject.survey.samples) continue;
    const outline = place(annotation, subject, box, byFrequency);
    const key = JSON.stringify(outline);
    if (outlines.size === MOST_BOXES && !outlines.has(key)) break;
    const comment = annotation.extra?.["core:comment"];
    const words = annotation.label ?? (typeof comment === "string" ? comment : "");
    const style = { fill: "none", stroke: theme.annotation, "stroke-opacity": 0.9 };
    outlines.set(key, element("rect", { ...outline, ...style }, words ? [title(words.slice(0, 1000))] : []));
    if (!words) continue;

    const label = fitted(words.slice(0, 1000), FONT_SIZE, 320);
    const size = { width: textWidth(label, FONT_SIZE) + 6, height: FONT_SIZE + 6 };
    const x = Math.max(box.x, Math.min(outline.x, box.x + box.width - size.width));
    const above = Math.max(box.y + 2, outline.y - size.height - 1);
    const tag = [0, 1, 2]
      .map((row) => ({ x, y: above + row * (size.height + 1), ...size }))
      .find((spot) => !tags.some((other) => overlap(spot, other)));
    if (!tag) continue;
    tags.push(tag);
    labels.push(
      rect(tag, { fill: theme.panel, "fill-opacity": 0.75, rx: 3 }),
      text(label, tag.x + 3, tag.y + FONT_SIZE + 1, { fill: theme.annotation, "font-size": FONT_SIZE }),
    );
  }
  return [...outlines.values(), ...labels];
}
