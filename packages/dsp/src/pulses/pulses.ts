import type { AnyParser, Infer } from "@bin/core";
import type { PatternValue } from "@bin/core/pattern";
import { checkNumber } from "../base/errors.js";
import { formatCount } from "../base/text.js";
import { floatBlocks } from "../stream/blocks.js";
import { closingOnEarlyEnd } from "../stream/early-end.js";
import { consumeEach, type IqStream } from "../stream/iq-stream.js";
import { fieldReader } from "./fields/fields.js";
import { fromTimings } from "./from-timings.js";
import { checkCombination, type PulseOptions, settingsOf } from "./options.js";
import { describe, type PulsePacket } from "./packet.js";
import { SpanReader } from "./read-span.js";
import { isRecording, type PulseRecording, trainsOf } from "./recorded/recording.js";
import { silenceOf } from "./search/silence.js";
import { SpanFinder } from "./search/spans.js";

/** If the rate is unknown, silences are timed as if it were this, which is amid those in common use. */
const LIKELY_RATE = 1e6;

/** Throws what `pulses` would about these options on any input. */
export async function checkPulseOptions(options: PulseOptions): Promise<void> {
  checkCombination(options);
  await fieldReader(options);
}

function fromSamples(iq: IqStream, options: PulseOptions): AsyncGenerator<PulsePacket<unknown>, void> {
  return consumeEach(iq, options, async function* (source) {
    const rate = source.info.sampleRate?.value;
    checkCombination(options);
    const settings = settingsOf(options, rate);
    const readFields = await fieldReader(options);

    const silence = silenceOf(rate ?? LIKELY_RATE, settings);
    const reader = new SpanReader(silence, settings);
    const finder = new SpanFinder(rate ?? LIKELY_RATE, silence, (span, memory) =>
      reader.read(span, memory).map((packet) => describe(packet, rate, options, readFields)),
    );
    for await (const block of floatBlocks(source)) for (const packet of finder.push(block)) yield packet;
    yield* finder.end();
    finder.memory.giveBack();
    if (finder.nonFiniteSamples > 0) {
      const count = formatCount(finder.nonFiniteSamples, "NaN or infinite sample");
      source.task.warn("non-finite", `${source.name}: read ${count} as zero`);
    }
  });
}

async function* fromRecording(recording: PulseRecording, options: PulseOptions) {
  try {
    const rate = recording.sampleRate;
    checkCombination(options);
    const settings = settingsOf(options, checkNumber("sampleRate", rate, Number.MIN_VALUE));
    const readFields = await fieldReader(options);
    for await (const train of trainsOf(recording, settings)) {
      if (!recording.live) options.signal?.throwIfAborted();
      for (const part of fromTimings(train, rate, settings)) yield describe(part, rate, options, readFields);
    }
  } finally {
    await recording.close?.();
  }
}

/**
 * Turns the packets of remotes and sensors into rows of bits, and yields each after it ends. The modulation, the coding
 * and the timings are worked out from the packet, unless the options give them.
 * @example
 * for await (const { coding, rows } of pulses(iq)) console.log(coding, rows);
 */
export function pulses<const Text extends string>(
  iq: IqStream | PulseRecording,
  options: PulseOptions & { readonly pattern: Text },
): AsyncGenerator<Required<PulsePacket<PatternValue<Text>>>, void>;
export function pulses<Grammar extends AnyParser>(
  iq: IqStream | PulseRecording,
  options: PulseOptions & { readonly grammar: Grammar },
): AsyncGenerator<Required<PulsePacket<Infer<Grammar>>>, void>;
export function pulses(iq: IqStream | PulseRecording, options?: PulseOptions): AsyncGenerator<PulsePacket, void>;
export function pulses(iq: IqStream | PulseRecording, options: PulseOptions = {}) {
  if (!isRecording(iq)) return fromSamples(iq, options);
  return closingOnEarlyEnd(fromRecording(iq, options), async () => iq.close?.());
}
