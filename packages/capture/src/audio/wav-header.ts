import { encode } from "@bin/core";
import { chunkHeader, ds64Body, fmtBody, NO_SIZE, PCM, riffHeader } from "../containers/wav/grammar.js";

export interface AudioLayout {
  readonly sampleRate: number;
  readonly channels: 1 | 2;
}

/** What a RIFF size counts besides the sound, in the plain header of 44 bytes. */
const PLAIN_OVERHEAD = 36;
const DS64_BYTES = 36;

export const fitsPlainWav = ({ channels }: AudioLayout, samples: number): boolean =>
  PLAIN_OVERHEAD + 2 * channels * samples < NO_SIZE;

const chunk = (id: string, body: Uint8Array) => [encode(chunkHeader, { id, size: body.length }), body];

/**
 * The header for 16-bit sound: the plain 44 bytes that every player reads, or if `isLong`, RF64. A plain header whose
 * length is unknown or does not fit claims all that follows.
 */
export function audioWavHeader(layout: AudioLayout, samples: number | undefined, isLong: boolean): Uint8Array {
  const { sampleRate: rate, channels } = layout;
  const frameBytes = 2 * channels;
  const dataBytes = (samples ?? 0) * frameBytes;
  const hasSizes = !isLong && samples !== undefined && fitsPlainWav(layout, samples);
  const format = { encoding: PCM, channels, rate, bytesPerSecond: rate * frameBytes, frameBytes, bits: 16 };
  const longSizes = {
    riffBytes: BigInt(PLAIN_OVERHEAD + DS64_BYTES + dataBytes),
    dataBytes: BigInt(dataBytes),
    samples: BigInt(samples ?? 0),
    table: new Uint8Array(4),
  };
  const size = hasSizes ? PLAIN_OVERHEAD + dataBytes : NO_SIZE;
  return Buffer.concat([
    encode(riffHeader, { id: isLong ? "RF64" : "RIFF", size, form: "WAVE" }),
    ...(isLong ? chunk("ds64", encode(ds64Body, longSizes)) : []),
    ...chunk("fmt ", encode(fmtBody, { ...format, extension: new Uint8Array(0) })),
    encode(chunkHeader, { id: "data", size: hasSizes ? dataBytes : NO_SIZE }),
  ]);
}
