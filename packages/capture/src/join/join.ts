/// <reference lib="esnext.disposable" preserve="true" />

import { IqError, type IqStream, type SampleFormat } from "@bin/dsp";
import {
  Converter,
  closableStream,
  cutInfo,
  rangeOf,
  type SampleSource,
  sampleOptions,
  supervised,
  Task,
} from "@bin/dsp/internal";
import { type Input, openInput } from "../read/input.js";
import { filesOf } from "../read/input-files.js";
import type { OpenOptions } from "../read/open.js";
import { nothingThere, type Range, readRange, requireIq } from "../read/range.js";
import { type CaptureInput, discardInput, isLive } from "../sources/open.js";
import { spool } from "../sources/spool.js";
import { holdInputs } from "../system/open-inputs.js";
import { checkRate, joinedInfo, type Part } from "./joined-info.js";

const WHOLE: Range = { start: 0, length: Infinity };

interface SurveyedPart extends Part {
  readonly input: CaptureInput;
  /** Still open, if it cannot be opened again. Files are closed meanwhile, as there may be thousands. */
  readonly held?: Input;
}

async function countSamples(source: SampleSource): Promise<number> {
  const block = new Uint8Array(2 ** 18);
  let samples = 0;
  for (let count = await source.read(block); count > 0; count = await source.read(block)) samples += count;
  return samples;
}

/** An input that can be read only once, with its samples copied to a temporary file. A fault or an abort ends them. */
async function spooled(opened: Input, task: Task): Promise<Input> {
  const samples = supervised(readRange(opened, WHOLE, sampleOptions({}).scale, task));
  const bytes = opened.info.format.value.sampleBytes;
  const source = await spool(opened.source, task, async (block) => bytes * (await samples.read(block)));
  return {
    ...opened,
    source,
    info: { ...opened.info, samples: source.size! / bytes },
    contents: { segments: [source.size!] },
    formatWatch: undefined,
    close: () => source.close().finally(opened.close),
  };
}

const canReopen = (input: CaptureInput) => typeof input === "string" && !isLive(input);

/**
 * Reads a part's header, and checks its rate against another's. Where the next part starts depends on this one's
 * length, so that is found out unless it `isLast`.
 */
async function survey(input: CaptureInput, isLast: boolean, other: Part | undefined, options: OpenOptions, task: Task) {
  let opened = await openInput(input, options, task);
  const { name, info } = opened;
  try {
    requireIq(opened);
    if (other) checkRate(other, opened);
    const mustCount = info.samples === undefined && !isLast;
    if (opened.live || !canReopen(input)) {
      if (mustCount) opened = await spooled(opened, task);
      return { name, info: opened.info, input, held: opened };
    }
    const samples = mustCount
      ? await countSamples(supervised(readRange(opened, WHOLE, sampleOptions({}).scale, task)))
      : info.samples;
    await opened.close();
    return { name, info: { ...info, samples }, input };
  } catch (error) {
    await opened.close();
    throw error;
  }
}

/** Reads a source in another format, which holds its values exactly. */
function readerAs(source: SampleSource, format: SampleFormat): SampleSource["read"] {
  const own = source.info.format.value;
  if (own === format) return source.read;
  const converter = new Converter(own, format, source.scale);
  return async (target) => {
    const room = Math.floor(target.length / format.sampleBytes);
    const samples = await source.read(converter.input.subarray(0, room * own.sampleBytes));
    target.set(converter.convert(samples));
    return samples;
  };
}

function joined(parts: readonly SurveyedPart[], options: OpenOptions, task: Task): SampleSource {
  const whole = joinedInfo(parts);
  const { start, length } = rangeOf(options, whole.sampleRate?.value);
  const name = parts.length === 1 ? parts[0]!.name : `${parts[0]!.name} to ${parts.at(-1)!.name}`;
  if (start >= (whole.samples ?? Infinity)) throw nothingThere(name, start, whole.samples!);
  const { scale } = sampleOptions(options);
  const live = parts.some(({ held }) => held?.live);
  // An abort ends a live part. The files around it are still read, or what has arrived would have no place.
  const fileTask = live ? new Task() : task;
  if (live) fileTask.listen({ onWarning: ({ code, message }) => task.warn(code, message) });

  let latest: Input | undefined;
  /** Opens each part that the range touches, and closes it when the next is asked for. */
  async function* readers() {
    let offset = 0;
    for (const { input, info, held, name } of parts) {
      const [from, to] = [Math.max(0, start - offset), Math.min(info.samples ?? Infinity, start + length - offset)];
      offset += info.samples ?? 0;
      if (from >= to) continue;
      const opened = held ?? (await openInput(input, options, fileTask));
      latest = opened;
      try {
        if ((opened.info.samples ?? info.samples) !== info.samples) {
          throw new IqError("bad-input", `${name}: its length changed while the captures were being joined`);
        }
        // A part that is wanted to its end is read past it, so that what follows its samples is checked.
        const range = { start: from, length: to === info.samples ? Infinity : to - from };
        yield readerAs(readRange(opened, range, scale, held ? task : fileTask), whole.format.value);
      } finally {
        await opened.close();
      }
    }
  }

  const pending = readers();
  let current: IteratorResult<SampleSource["read"]> | undefined;
  async function read(target: Uint8Array): Promise<number> {
    for (current ??= await pending.next(); !current.done; current = await pending.next()) {
      const samples = await current.value(target);
      if (samples > 0) return samples;
    }
    return 0;
  }
  return supervised({
    name,
    info: cutInfo(whole, start, length),
    scale,
    live,
    task,
    read,
    reopen: parts.some(({ held }) => held) ? undefined : async () => joined(parts, options, task),
    async close() {
      // A live part may be in a read that only its closing ends.
      await Promise.all([latest, ...parts.map(({ held }) => held)].map((part) => part?.close()));
      await pending.return();
    },
  });
}

/**
 * Opens several captures as one, end to end. Their sample rates must agree. A retune or a jump in time between two
 * becomes a capture segment if the result is written as SigMF. A range counts from the start of the first.
 * @example
 * await writeCapture("night.sigmf", await joinCaptures(["part1.wav", "part2.wav"]));
 */
export async function joinCaptures(
  inputs: readonly CaptureInput[],
  options: OpenOptions = {},
): Promise<IqStream & AsyncDisposable & { close(): Promise<void> }> {
  if (inputs.length === 0) throw new IqError("bad-option", "there are no captures to join");
  const task = new Task();
  const stopListening = task.listen(options);
  const release = holdInputs(inputs.flatMap(filesOf));
  const surveyed = new Map<number, SurveyedPart>();
  function letGo() {
    release();
    stopListening();
    // A failure or an abort can leave streams that were never opened.
    for (const [index, input] of inputs.entries()) if (!surveyed.has(index)) discardInput(input);
  }
  try {
    // Files come first, so that a mistake in one shows before any live sample is at stake.
    for (const [index, input] of [...inputs.entries()].sort(([, a], [, b]) => +canReopen(b) - +canReopen(a))) {
      const live = [...surveyed.values()].some(({ held }) => held?.live);
      await task.checkpoint({ live });
      if (task.signal.aborted) break;
      const [other] = surveyed.values();
      try {
        surveyed.set(index, await survey(input, index === inputs.length - 1, other, options, task));
      } catch (error) {
        if (!live) throw error;
        if (!task.signal.aborted) task.fail(error instanceof IqError ? error : new IqError("bad-input", String(error)));
      }
    }
    const parts = inputs.flatMap((_, index) => surveyed.get(index) ?? []);
    return closableStream(joined(parts, options, task), letGo);
  } catch (error) {
    letGo();
    for (const { held } of surveyed.values()) await held?.close();
    throw error;
  }
}
