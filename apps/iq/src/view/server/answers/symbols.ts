// Bits from the cursors: one for each of the equal symbols between them, by its level or its tone.

import { choiceIn, countIn, type Exchange } from "@bin/app-kit/server";
import { LIMITS, SYMBOL_SOURCES, type Symbols, TRACE_NAMES, type Traces } from "../../protocol/messages.js";
import { smallAreaIn } from "../http/query.js";
import { paced } from "./paced.js";
import { channelOf, withRate } from "./selection.js";
import type { Subject } from "./subject.js";
import { traces } from "./traces.js";

const COLUMNS_PER_SYMBOL = 16;
/** The edges of a symbol are on their way from one level to the other. */
const MIDDLE = 0.5;
/** A signal whose two amplitudes are nearer than this is taken to be keyed in frequency. */
const LEAST_DEPTH = 2;

const mean = (values: readonly number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** A trace's mean over the middle of each symbol. */
function valuesOf(found: Traces, name: "amplitude" | "frequency", start: number, length: number, count: number) {
  const columnAt = (time: number) =>
    Math.max(0, Math.min(found.columns - 1, Math.round((time - found.start) / found.step)));
  const valueAt = (column: number) => found.values[3 * (column * TRACE_NAMES.length + TRACE_NAMES.indexOf(name)) + 1]!;
  return Array.from({ length: count }, (_, symbol) => {
    // Sample n stands for the time from n to n + 1.
    const middle = start + (symbol + 0.5) * length - 0.5;
    const [first, last] = [columnAt(middle - (MIDDLE * length) / 2), columnAt(middle + (MIDDLE * length) / 2)];
    return mean(Array.from({ length: last + 1 - first }, (_, index) => valueAt(first + index)));
  });
}

/** The means of the two groups that part the values best, by Otsu's method. */
function twoLevels(values: readonly number[]): [low: number, high: number] {
  const sorted = values.toSorted((a, b) => a - b);
  const total = mean(sorted) * sorted.length;
  let best: [number, number] = [sorted[0]!, sorted[0]!];
  for (let count = 1, sum = 0, most = 0; count < sorted.length; count++) {
    sum += sorted[count - 1]!;
    const [low, high] = [sum / count, (total - sum) / (sorted.length - count)];
    const parting = count * (sorted.length - count) * (high - low) ** 2;
    if (parting > most) [best, most] = [[low, high], parting];
  }
  return best;
}

export async function sendSymbols({ samples }: Subject, exchange: Exchange): Promise<void> {
  const { query, signal } = exchange;
  const area = smallAreaIn(query, samples.info.samples);
  const count = countIn(query, "symbols", 2, LIMITS.symbols);
  const asked = choiceIn(query, "by", SYMBOL_SOURCES);
  const reader = withRate(paced(samples, "foreground"));
  const found = await traces(reader, area, channelOf(samples, area), COLUMNS_PER_SYMBOL * count, { signal });
  const read = (name: Symbols["by"]) => valuesOf(found, name, area.start, (area.end - area.start) / count, count);

  const [off, on] = twoLevels(read("amplitude"));
  const by = asked !== "auto" ? asked : on > LEAST_DEPTH * off ? "amplitude" : "frequency";
  const values = read(by);
  const [low, high] = twoLevels(values);
  const threshold = (low + high) / 2;
  const bits = values.map((value) => (value > threshold ? "1" : "0")).join("");
  const doubtful = values.filter((value) => Math.abs(value - threshold) <= (high - low) / 4).length;
  await exchange.json({ by, bits, doubtful } satisfies Symbols);
}
