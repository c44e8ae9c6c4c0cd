import type { Train } from "../keying/runs.js";
import { beatOf, clockOf } from "./clock.js";
import type { Code, Coding, Fit, Given } from "./fit.js";
import { manchesterCode } from "./manchester.js";
import { mayBePhaseKeyed, pcmCode } from "./pcm.js";
import { ppmCodes } from "./ppm.js";
import { type Priced, pricedRuns, savingOf } from "./price.js";
import { pwmCodes } from "./pwm.js";
import { type ReadRow, readRows } from "./rows.js";
import { rzCode } from "./rz.js";
import { trialOf } from "./trial.js";
import type { Widths } from "./widths.js";

/** A code, and the rows that it makes of a packet. */
interface Reading {
  readonly code: Code;
  readonly rows: readonly ReadRow[];
}

/** A coding, and the share of a packet's full price that it saves. */
export interface Offer {
  readonly coding: Coding;
  readonly saving: number;
  /** The same, in the excerpt that suits it best. */
  readonly peak: number;
  /** The whole packet is read when this is first called. */
  read(): Reading;
}

/** A code that keeps to a beat spends more bits than this allows, so its clock need not be found. */
const UNBEATABLE = 0.93;
/** Plain bits can spell out a sync, for which PWM and PPM pay in full. So PCM must save this much more than they do. */
const LAST_RESORT = 0.03;
/** On random widths, a code saves up to this much. */
const BY_CHANCE = 0.6;
/** A long packet is read with a code that is not the cheapest only if it saves this much in some excerpt. */
const PROMISING = 0.8;
/** If no row repeats, the code must explain this share of the changes. */
const MOSTLY = 0.6;
/** A sound row with this many changes is proof by itself. */
const PROOF_CHANGES = 16;
/** If a greater share of the rows are rough but repeat, they may have timings of their own. */
const FEW = 0.25;

const UNBROKEN: Given = { gap: Infinity };
const CLOCKED = { manchester: manchesterCode, dmc: manchesterCode, rz: rzCode, pcm: pcmCode };

const sumOf = (rows: readonly ReadRow[], value: (row: ReadRow) => number) =>
  rows.reduce((sum, row) => sum + value(row), 0);

/** A packet, and the excerpts of it on which codes are priced. */
interface Trial {
  readonly trains: readonly Train[];
  readonly excerpts: readonly Train[];
  readonly priced: Priced;
}

function offerOf({ trains, excerpts, priced }: Trial, coding: Coding, tried: Code, forWhole?: () => Code): Offer {
  let reading: Reading | undefined;
  const { saving, peak } = savingOf(tried, excerpts, priced);
  const read = () => {
    const code = reading?.code ?? forWhole?.() ?? tried;
    reading ??= { code, rows: readRows(code, trains) };
    return reading;
  };
  return { coding, saving, peak, read };
}

function clockedOffers(trial: Trial, widths: Widths, given: Given): Offer[] {
  const { trains, excerpts } = trial;
  const beat = beatOf(excerpts, widths, given.coding === "rz" ? given.long && given.long / 2 : given.short);
  if (!beat) return [];
  const codings = given.coding ? [given.coding as keyof typeof CLOCKED] : clockedCodings(excerpts);
  const wholeClock = () => (excerpts === trains ? beat.clock : clockOf(trains, beat.guess));
  return codings.map((coding) => {
    // Where rows end does not change the price, and takes time to find.
    const tried = CLOCKED[coding](excerpts, beat.clock, UNBROKEN, widths);
    return offerOf(trial, coding, tried, () => CLOCKED[coding](trains, wholeClock(), given, widths));
  });
}

function clockedCodings(trains: readonly Train[]): (keyof typeof CLOCKED)[] {
  const codings: (keyof typeof CLOCKED)[] = ["manchester"];
  if (trains[0]!.modulation === "ook") codings.push("rz");
  if (!mayBePhaseKeyed(trains)) codings.push("pcm");
  return codings;
}

/** Each code that might read the packet, the cheapest first. */
export function offersOf(trains: readonly Train[], widths: Widths, given: Given): Offer[] {
  const excerpts = trialOf(trains);
  const trial = { trains, excerpts, priced: Array.from(excerpts, pricedRuns) };
  const { coding } = given;
  const offers: Offer[] = [];
  const codes = !coding || coding === "pwm" ? pwmCodes(excerpts, trial.priced, widths, given) : [];
  if (!coding || coding === "ppm") codes.push(...ppmCodes(widths, given));
  let best = 0;
  for (let at = 0; at < codes.length && best <= UNBEATABLE; at++) {
    const offer = offerOf(trial, codes[at]!.coding, codes[at]!);
    offers.push(offer);
    best = Math.max(best, offer.saving);
  }
  if (best <= UNBEATABLE && (!coding || coding in CLOCKED)) offers.push(...clockedOffers(trial, widths, given));

  const [first, second] = offers.sort((a, b) => b.saving - a.saving);
  const isClose = second && !(second.coding in CLOCKED) && first!.saving < second.saving + LAST_RESORT;
  if (isClose && first!.coding === "pcm" && fitOf(second, false)) offers.splice(0, 2, second, first!);
  if (excerpts === trains || coding) return offers;
  return offers.filter(({ peak }, at) => peak > (at === 0 ? BY_CHANCE : PROMISING));
}

/**
 * The packet as a code reads it, if the code earns its name: some rows repeat, or it explains most of the packet and one
 * row wholly. A coding that was asked for needs no proof, and keeps its damaged rows.
 */
export function fitOf(offer: Offer, isAskedFor: boolean): Fit | undefined {
  const { saving } = offer;
  const { code, rows: all } = offer.read();
  // Damage does not repeat, so a row that does is as it was sent.
  const isSound = ({ state, isRepeated }: ReadRow) => state === "sound" || (isRepeated && saving > BY_CHANCE);
  const isDamaged = (row: ReadRow) => row.state === "damaged" && !isSound(row);
  const sound = all.filter(isSound);
  const repeats = sound.some(({ isRepeated }) => isRepeated);
  const isExplained = sumOf(all, ({ explained }) => explained) >= MOSTLY * sumOf(all, ({ changes }) => changes);
  if (!(repeats || (sound.length > 0 && isExplained && saving > BY_CHANCE) || isAskedFor)) return undefined;

  const rough = all.filter(({ state }) => state === "damaged");
  const filled = all.filter(({ bits }) => bits !== "");
  const places = filled.filter((row) => isAskedFor || !isDamaged(row));
  const rows = places.map(({ bits }) => bits);
  const { coding, short, long, sync, gap, startOf } = code;
  return {
    coding,
    short,
    long,
    sync,
    gap,
    startOf,
    rows: () => rows,
    places,
    damaged: filled.length - places.length,
    soundRuns: sumOf(sound, ({ from, to }) => to - from),
    isWhole: sound.length > 0 && rough.length <= FEW * sound.length && rough.every(isSound),
    isProven: repeats || sound.some(({ changes }) => changes >= PROOF_CHANGES),
  };
}
