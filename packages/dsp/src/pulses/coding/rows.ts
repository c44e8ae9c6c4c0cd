import type { Train } from "../keying/runs.js";
import { type Code, ENDS_ROW, type Row } from "./fit.js";
import { isChange, missesOf, STRAY } from "./price.js";
import { bitsOf } from "./row-writer.js";

export interface ReadRow extends Row {
  readonly bits: string;
  /** A `slight` row is too short or too plain to tell whether the code is right, as a sync or a preamble is. */
  state: "sound" | "slight" | "damaged";
  /** How many of its runs are changes, with the one that ends it, and how many of those the code explains. */
  readonly changes: number;
  readonly explained: number;
  /** Another row has the same bits, and not by chance. */
  isRepeated: boolean;
}

/** A run that misses by less than this speaks for the code. Random widths miss by 0.29, as a root mean square. */
const ROUGH = 0.2;
/** No run counts against the code for more than this many perfect ones count for it. */
const MOST_AGAINST = 2;
/** As many perfect runs as this seldom come by chance. */
const TELLING_RUNS = 10;
/** A sync makes up to this many changes, and a preamble none. */
const SYNC_CHANGES = 2;
/** A transmitter that starts or stops may make this many, with runs of any width. */
const RAGGED_CHANGES = 4;
/** Between two rows of data, a trailer, a preamble and a sync make up to this many. */
const FRAMING_CHANGES = 8;

/** The stretch of a row that speaks most for the code. It is empty if none is telling. */
function bodyOf({ from, to }: Row, misses: Float32Array): { from: number; to: number } {
  const body = { from, to: from };
  for (let at = from, start = from, evidence = 0, most = TELLING_RUNS; at < to; at++) {
    evidence += Math.max(1 - (misses[at]! / ROUGH) ** 2, -MOST_AGAINST);
    if (evidence <= 0) {
      evidence = 0;
      start = at + 1;
    } else if (evidence > most) {
      most = evidence;
      body.from = start;
      body.to = at + 1;
    }
  }
  return body;
}

function readRow(row: Row, bits: string, misses: Float32Array): ReadRow {
  const { train, index, from, to } = row;
  const body = bodyOf(row, misses);
  let changes = 0;
  let explained = 0;
  let hasStray = false;
  // A row's first pulse and gap differ from those before it, which says nothing unless they are all that it has.
  for (let at = to - from > 2 ? from + 2 : from; at < to; at++) {
    const isInside = at >= body.from && at < body.to;
    if (isInside && misses[at]! > STRAY && changes > SYNC_CHANGES) hasStray = true;
    if (!isChange(train, at)) continue;
    changes++;
    if (isInside) explained++;
  }
  const isData = explained > 1;
  const isDamaged = hasStray || changes - explained > RAGGED_CHANGES;
  const state = !isData ? "slight" : isDamaged ? "damaged" : "sound";
  if (to < train.widths.length && isChange(train, to)) changes++;
  return { train, index, from, to, bits, state, changes, explained: isData ? explained : 0, isRepeated: false };
}

/** What lies between rows of data is damage if it holds more than their framing would. */
function markWrecks(rows: readonly ReadRow[]): void {
  for (let from = 0, to = 0, changes = 0; to <= rows.length; to++) {
    if (to < rows.length && rows[to]!.state !== "sound") changes += rows[to]!.changes;
    else {
      if (changes > FRAMING_CHANGES) for (const row of rows.slice(from, to)) row.state = "damaged";
      from = to + 1;
      changes = 0;
    }
  }
}

function markRepeats(rows: readonly ReadRow[]): void {
  const first = new Map<string, ReadRow>();
  for (const row of rows) {
    if (row.state !== "sound" && row.changes <= FRAMING_CHANGES) continue;
    const earlier = first.get(row.bits);
    if (earlier) earlier.isRepeated = row.isRepeated = true;
    else first.set(row.bits, row);
  }
}

/** Cuts the trains into rows, reads them, and tells which of them the code explains. */
export function readRows(code: Code, trains: readonly Train[]): ReadRow[] {
  const rows = trains.flatMap((train, index) => {
    const misses = missesOf(code, train, index);
    const count = train.widths.length;
    const places: Row[] = [];
    for (let from = 0, to = 0; to <= count; to++) {
      if (to < count && misses[to] !== ENDS_ROW) continue;
      if (to > from) places.push({ train, index, from, to });
      from = to + 1;
    }
    return bitsOf(code, places).map((bits, at) => readRow(places[at]!, bits, misses));
  });
  markWrecks(rows);
  markRepeats(rows);
  return rows;
}
