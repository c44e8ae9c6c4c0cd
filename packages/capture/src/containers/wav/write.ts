import { encode, u32le } from "@bin/core";
import { IqError, type SampleFormat } from "@bin/dsp";
import { formatSi, option } from "@bin/dsp/internal";
import type { Claims, WriteContainer } from "../../headers/container.js";
import { countedSink } from "../../headers/declared-length.js";
import { duration } from "../../headers/time.js";
import { extensionOf } from "../../names/file-name.js";
import { nameOf, pathOf } from "../../output/destination.js";
import { auxiOf } from "./auxi.js";
import { chunkHeader, ds64Body, FLOAT, fmtBody, NO_SIZE, PCM, riffHeader } from "./grammar.js";

interface Plan extends Claims {
  readonly format: SampleFormat;
  readonly sampleRate: number;
  /** Whether to keep room for ds64, which goes first if the file passes 4 GiB. Until then `fmt ` is first. */
  readonly roomForLongSizes: boolean;
  /** Set to use 64-bit sizes even when 32 bits would do. */
  readonly longForm?: "RF64" | "BW64";
}

/** More than any header written here. */
const HEADER_ALLOWANCE = 4096;

const chunk = (id: string, body: Uint8Array) => [encode(chunkHeader, { id, size: body.length }), body];

/** Where SDR++ and other simple readers take the samples to start, whatever the header says. */
const PLAIN_HEADER_BYTES = 44;
const DS64_BYTES = 36;

/** A chunk that fills so many bytes: none, or an even number from 8 up. */
const filler = (bytes: number) => (bytes === 0 ? [] : chunk("JUNK", new Uint8Array(bytes - 8)));

/** The filler that starts the samples a whole number of frames after byte 44, so that those readers are in step. */
function alignment(headerBytes: number, frameBytes: number): number {
  let bytes = 0;
  while ((headerBytes + bytes - PLAIN_HEADER_BYTES) % frameBytes !== 0) bytes += bytes === 0 ? 8 : 2;
  return bytes;
}

/** Everything before the samples. Its size does not depend on their count. */
export function wavHeader(plan: Plan, samples: number | undefined): Uint8Array {
  const { format, sampleRate: rate, startTime } = plan;
  const frameBytes = format.sampleBytes;
  const isFloat = format.kind === "float";
  const fmt = encode(fmtBody, {
    encoding: isFloat ? FLOAT : PCM,
    channels: 2,
    rate,
    bytesPerSecond: Math.min(rate * frameBytes, NO_SIZE),
    frameBytes,
    bits: format.bits,
    extension: new Uint8Array(isFloat ? 2 : 0),
  });
  const stopTime = startTime === undefined || samples === undefined ? undefined : startTime + duration(samples, rate);
  const hasAuxi = plan.centerFrequency !== undefined || startTime !== undefined;
  const middle = Buffer.concat([
    ...chunk("fmt ", fmt),
    ...(isFloat ? chunk("fact", encode(u32le, Math.min(samples ?? NO_SIZE, NO_SIZE))) : []),
    ...(hasAuxi ? chunk("auxi", auxiOf(plan, rate, stopTime)) : []),
  ]);

  const dataBytes = (samples ?? 0) * frameBytes;
  const room = plan.roomForLongSizes ? DS64_BYTES : 0;
  const unaligned = riffHeader.minSize + room + middle.length + chunkHeader.minSize;
  const padding = alignment(unaligned, frameBytes);
  const riffBytes = unaligned + padding - 8 + dataBytes;
  const longForm = plan.longForm ?? (riffBytes >= NO_SIZE ? "RF64" : undefined);
  const short = (size: number) => (longForm || samples === undefined ? NO_SIZE : size);
  const sizes = { riffBytes: BigInt(riffBytes), dataBytes: BigInt(dataBytes), samples: BigInt(samples ?? 0) };
  const ds64 = encode(ds64Body, { ...sizes, table: new Uint8Array(4) });
  return Buffer.concat([
    encode(riffHeader, { id: longForm ?? "RIFF", size: short(riffBytes), form: "WAVE" }),
    ...(longForm ? chunk("ds64", ds64) : []),
    middle,
    ...filler(padding + (longForm ? 0 : room)),
    encode(chunkHeader, { id: "data", size: short(dataBytes) }),
  ]);
}

export const writeWav: WriteContainer = async (to, info, outputs, task) => {
  const name = nameOf(to);
  const rate = info.sampleRate?.value;
  if (rate === undefined)
    throw new IqError(
      "unknown-rate",
      `${name}: a WAV must state its sample rate; give it with ${option("sampleRate")}`,
    );
  const sampleRate = Math.round(rate);
  if (rate < 1 || sampleRate > NO_SIZE) {
    const range = "a WAV's rate is from 1 S/s to 4.29 GS/s";
    throw new IqError("unwritable", `${name}: ${range}, so it cannot hold ${formatSi(rate, "S/s")}; SigMF can`);
  }
  if (sampleRate !== rate) {
    task.warn(
      "metadata",
      `${name}: a WAV's rate is a whole number, so ${rate} is written as ${sampleRate}; SigMF would keep it`,
    );
  }

  const output = await outputs.open(to);
  const format = info.format.value;
  const extension = extensionOf(pathOf(to));
  const longForm = extension === "rf64" ? "RF64" : extension === "bw64" ? "BW64" : undefined;
  const mayBeLong =
    info.samples === undefined ? output.seekable : info.samples * format.sampleBytes >= NO_SIZE - HEADER_ALLOWANCE;
  const roomForLongSizes = mayBeLong || longForm !== undefined;
  const plan = {
    format,
    sampleRate,
    centerFrequency: info.centerFrequency?.value,
    startTime: info.startTime?.value,
    roomForLongSizes,
    longForm,
  } as const;
  return countedSink(output, info.samples, (samples) => wavHeader(plan, samples));
};
