import { type IqStream, type MeasuredStream, measureEach, streamInfo, type TaskOptions } from "@bin/dsp";
import { building, formatCount, inSegments, sourceOf } from "@bin/dsp/internal";
import { clockOf } from "./clock.js";
import { type Guess, Guesses } from "./demodulator/guesses.js";
import { Scanner } from "./demodulator/scanner.js";
import { scanJob } from "./demodulator/segments.js";
import { tunedTo1090 } from "./demodulator/tuning.js";
import { Arrivals } from "./judge/addresses.js";
import { Judge } from "./judge/judge.js";

export interface ReceiveOptions extends TaskOptions {
  /** Spends time for frames: a looser test, and for a file a first pass that learns which aircraft there are. */
  readonly thorough?: boolean | undefined;
}

/** How a frame was received. */
export interface Reception {
  /** The sample nearest to where its first pulse rises. */
  readonly start: number;
  readonly startSeconds: number;
  /** RFC 3339 in UTC, to the microsecond: the capture's start time, plus that of the samples since. Null if it has none. */
  readonly time: string | null;
  /** The mean power of its pulses. */
  readonly powerDbfs: number;
  readonly repairedBits: number;
}

/** A frame that has been checked, and repaired if need be, but not decoded. */
export interface RawFrame extends Reception {
  readonly bytes: Uint8Array;
  /** It is faint, and the only frame from its address so far. A list of aircraft should wait for another. */
  readonly isLone: boolean;
}

async function* guessesIn(input: MeasuredStream, thorough: boolean) {
  const [source, sampleRate] = [sourceOf(input), input.sampleRate!];
  let unusable = 0;
  if (source.task.isWorthSharing(source)) {
    for await (const scanned of inSegments(source, scanJob, { sampleRate, thorough })) {
      unusable += scanned.unusable;
      yield new Guesses(scanned.records);
    }
  } else {
    const scanner = new Scanner(sampleRate, thorough);
    for await (const block of input) yield new Guesses(scanner.push(block));
    yield new Guesses(scanner.end());
    unusable = scanner.unusableSamples;
  }
  if (unusable === 0) return;
  input.warn("non-finite", `${source.name}: read ${formatCount(unusable, "NaN or infinite sample")} as zero`);
}

/** A reply can be checked only against a known address, so it helps to know them all beforehand. */
async function firstPass(input: MeasuredStream): Promise<Arrivals> {
  const learnt = new Arrivals();
  const judge = new Judge({ learnt });
  for await (const guesses of guessesIn(input, true)) {
    for (let index = 0; index < guesses.length; index++) judge.weigh(guesses.at(index));
  }
  return learnt;
}

/** Finds frames in batches, which may be empty, and yields what `deliver` makes of each. By default that is the batch. */
export function receive<T = RawFrame[]>(
  iq: IqStream,
  options: ReceiveOptions = {},
  deliver = (batch: RawFrame[]): Iterable<T> => [batch as T],
): AsyncGenerator<T, void> {
  const { thorough = false } = options;
  const { tuned, doubt } = building(iq, () => tunedTo1090(iq));
  const sampleRate = iq.sampleRate!;
  const info = streamInfo(iq);
  const { firstSample } = info;
  const timeAt = clockOf(info, sampleRate);
  const describe = ({ seconds, power, repairedBits, bytes }: Guess, isLone: boolean): RawFrame => ({
    start: firstSample + Math.round(seconds * sampleRate),
    startSeconds: firstSample / sampleRate + seconds,
    time: timeAt(seconds),
    powerDbfs: Math.round(10 * (10 * Math.log10(power))) / 10,
    repairedBits,
    bytes,
    isLone,
  });

  async function* found(input: MeasuredStream) {
    if (doubt) input.warn("doubtful", doubt);
    const judge = new Judge({ foreseen: thorough ? await input.reread?.(firstPass) : undefined });
    for await (const guesses of guessesIn(input, thorough)) {
      const frames: RawFrame[] = [];
      for (let index = 0; index < guesses.length; index++) {
        const guess = guesses.at(index);
        const verdict = judge.weigh(guess);
        if (verdict !== "none") frames.push(describe(guess, verdict === "lone"));
      }
      for (const item of deliver(frames)) yield item;
    }
  }
  return measureEach(tuned, found, options);
}
