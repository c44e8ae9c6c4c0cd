import type { Scale } from "./plane.js";
import type { Pen } from "./surface.js";
import { LEAST, MEAN, MOST, type Name, type TraceData } from "./trace-data.js";

/** Samples that are this many pixels apart get a dot each. */
const DOT_SPACING = 7;
/** With more points in a column than this, a phase that spans half a turn is spinning, and has not merely wrapped. */
const FEW_POINTS = 3;
const FAINT = 0.16;

/**
 * Draws each column's range as a band, and its mean as a line. The mean tells nothing where the carrier turns within a
 * column, so phase has no line there, and dense I and Q have the band's edges. Angles are faint where the signal is weak.
 */
export function drawSeries(pen: Pen, data: TraceData, name: Name, colour: string, x: Scale, y: Scale): void {
  const columns = data.columns();
  const isAngle = name === "frequency" || name === "phase";
  const isDense = data.traces.pointsPerColumn > FEW_POINTS;
  const xs = columns.map((column) => x(data.timeOf(column)));
  const spacing = x(data.timeOf(1)) - x(data.timeOf(0));
  const yOf = (column: number, part: number) => y(data.value(name, column, part));
  const spins = columns.map((at) => data.value("phase", at, MOST) - data.value("phase", at, LEAST) > Math.PI);
  const strengths = columns.map((column) => (isAngle && !data.isStrong(column) ? FAINT : 1));

  /** Joins each column that `joins` to the one before it. */
  function stroke(strength: number, joins: (column: number) => boolean, part: number) {
    pen.globalAlpha = strength;
    pen.beginPath();
    for (const column of columns) {
      pen[column > 0 && joins(column) ? "lineTo" : "moveTo"](xs[column]!, yOf(column, part));
    }
    pen.stroke();
  }

  pen.save();
  Object.assign(pen, { fillStyle: colour, strokeStyle: colour, lineJoin: "bevel" });
  for (const column of data.traces.pointsPerColumn > 1 ? columns : []) {
    if (name === "phase" && !isDense && spins[column]) continue;
    const [left, right] = [-0.5, 0.5].map(
      (side) => Math.round((xs[column]! + side * spacing) * devicePixelRatio) / devicePixelRatio,
    );
    const top = yOf(column, MOST);
    pen.globalAlpha = (name === "q" ? 0.14 : 0.3) * strengths[column]!;
    pen.fillRect(left!, top, right! - left!, yOf(column, LEAST) - top);
  }

  const wraps = (column: number) => Math.abs(data.value(name, column) - data.value(name, column - 1)) > Math.PI;
  const breaks = (column: number) => name === "phase" && (spins[column] || spins[column - 1] || wraps(column));
  for (const strength of isAngle ? [FAINT, 1] : [1]) {
    const joins = (column: number) =>
      Math.min(strengths[column]!, strengths[column - 1]!) === strength && !breaks(column);
    const edges = isDense && (name === "i" || name === "q") ? [LEAST, MOST] : [MEAN];
    for (const edge of edges) stroke(strength, joins, edge);
  }
  if (spacing >= DOT_SPACING && data.traces.step === 1) {
    for (const column of columns) pen.fillRect(xs[column]! - 1.5, yOf(column, MEAN) - 1.5, 3, 3);
  }
  pen.restore();
}
