// The coding that tells a packet in the fewest bits is the one that sent it. PCM can tell nearly any packet, but it
// spends three or four bits where PWM or PPM spends one, and two where Manchester does.

import { isCut, type Train } from "../keying/runs.js";
import { type Code, ENDS_ROW } from "./fit.js";

/** A run that misses by more than this is none of the code's. */
export const STRAY = 0.4;
/** In bits: what it costs to spell out a width that the code does not explain. */
const FULL_PRICE = 12;
/** A bit of PWM or PPM takes two runs. */
const LEAST_BITS = 0.5;
/** Widths that differ by less than this share may be the same one, with jitter. */
const ALIKE = 1 / 3;
/** A change is paid for with the next pulse and gap, which show whether the code goes on. What repeats them is free. */
const PAID_RUNS = 3;

/** Whether a run is known to differ from the last of its kind. */
export function isChange({ widths, wholeFrom, wholeTo }: Train, at: number): boolean {
  if (at < wholeFrom + 2 || at >= wholeTo) return false;
  const width = widths[at]!;
  const earlier = widths[at - 2]!;
  return Math.abs(width - earlier) > ALIKE * Math.min(width, earlier);
}

let room = new Float32Array(1024);

/** How far each run misses. The next call overwrites the result. */
export function missesOf(code: Code, train: Train, index: number): Float32Array {
  if (room.length < train.widths.length) room = new Float32Array(2 * train.widths.length);
  code.judge(train, index, room);
  return room;
}

/** For each train, the places of the runs that are paid for. */
export type Priced = readonly Int32Array[];

/** A preamble is free, since it fits every coding. */
export function pricedRuns(train: Train): Int32Array {
  const places = new Int32Array(train.widths.length);
  let count = 0;
  for (let at = 0, until = 0; at < places.length; at++) {
    if (isChange(train, at)) until = at + PAID_RUNS;
    if (at < until && !isCut(train, at)) places[count++] = at;
  }
  return places.subarray(0, count);
}

/** The share of its full price that a run saves. It costs the bits that it stands for, and more the further it misses. */
export const savingOnRun = (miss: number, bits: number): number =>
  Math.max(1 - (miss * miss) / (STRAY * STRAY) - bits / FULL_PRICE, 0);

function savingOn(train: Train, misses: Float32Array, places: Int32Array, bitRate: number): number {
  let saving = 0;
  for (let place = 0; place < places.length; place++) {
    const at = places[place]!;
    // A sync that is sent several times in a row is spelled out only once.
    const isSync = misses[at] === ENDS_ROW && misses[at - 1] === ENDS_ROW && misses[at - 2] === ENDS_ROW;
    const miss = isSync && !isChange(train, at) ? 0 : misses[at]!;
    saving += savingOnRun(miss, Math.max(bitRate * train.widths[at]!, LEAST_BITS));
  }
  return saving;
}

/** The share of the full price that the code saves: on all the trains, and on the one that suits it best. */
export function savingOf(code: Code, trains: readonly Train[], priced: Priced): { saving: number; peak: number } {
  let saving = 0;
  let count = 0;
  let peak = 0;
  for (let index = 0; index < trains.length; index++) {
    const train = trains[index]!;
    const places = priced[index]!;
    const saved = savingOn(train, missesOf(code, train, index), places, code.bitRate);
    peak = Math.max(peak, saved / (places.length || 1));
    saving += saved;
    count += places.length;
  }
  return { saving: saving / (count || 1), peak };
}
