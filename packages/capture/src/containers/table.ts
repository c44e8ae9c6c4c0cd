import { type FormatName, formats, IqError, type SampleFormat } from "@bin/dsp";
import { option } from "@bin/dsp/internal";
import type { ContainerReader, ContainerWriter } from "../headers/container.js";
import { hasText } from "../headers/signature.js";
import { extensionOf } from "../names/file-name.js";
import { nameOf } from "../output/destination.js";
import type { Source } from "../sources/source.js";
import { isGnuRadio } from "./gnuradio/recognise.js";
import { rawReader, rawWriter } from "./raw.js";
import { isPairName, locateRecording } from "./sigmf/names.js";
import { refuseUnwritten } from "./unwritten.js";

export const archiveReader: ContainerReader = {
  name: "sigmf-archive",
  recognises: ({ head }) => hasText(head, "ustar", 257),
  load: async () => (await import("./sigmf/read-archive.js")).readArchive,
};

/** `PK00` starts one that could have been split, but fitted in one part. */
export const isZip = ({ head }: Source): boolean => hasText(head, "PK\x03\x04") || hasText(head, "PK00PK\x03\x04");

/** The first that recognises the input reads it; failing all, it is raw. */
export const readers: readonly ContainerReader[] = [
  {
    name: "sigmf",
    locate: locateRecording,
    recognises: ({ path }) => extensionOf(path) === "sigmf-meta",
    load: async () => (await import("./sigmf/read-pair.js")).readPair,
  },
  {
    name: "wav",
    recognises: ({ head }) => ["RIFF", "RF64", "BW64"].some((id) => hasText(head, id)) && hasText(head, "WAVE", 8),
    load: async () => (await import("./wav/read.js")).readWav,
  },
  archiveReader,
  {
    name: "npy",
    recognises: ({ head }) => hasText(head, "\x93NUMPY"),
    load: async () => (await import("./npy.js")).readNpy,
  },
  {
    name: "ziq",
    recognises: ({ head }) => hasText(head, "ZIQ_"),
    load: async () => (await import("./ziq.js")).readZiq,
  },
  { name: "gnuradio", recognises: isGnuRadio, load: async () => (await import("./gnuradio/read.js")).readGnuRadio },
  {
    name: "sdriq",
    // It has no magic number, so the sample size makes a candidate, and the checksum or the name decides.
    recognises: async (source) =>
      (source.head[20] === 16 || source.head[20] === 24) &&
      hasText(source.head, "\0\0\0", 21) &&
      (await import("./sdriq.js")).isSdriq(source),
    load: async () => (await import("./sdriq.js")).readSdriq,
  },
];

export async function readerFor(source: Source): Promise<ContainerReader> {
  if (source.format) return rawReader;
  for (const reader of readers) if (await reader.recognises(source)) return reader;
  return rawReader;
}

/** A `chooseFormat` for a container that holds all but the `refused`. Unless one is asked for, it keeps the input's if it can. */
function holding(container: string, refused: (format: SampleFormat) => boolean): ContainerWriter["chooseFormat"] {
  return (to, asked, input) => {
    if (asked === undefined) return refused(input) ? formats.cf32 : input;
    if (!refused(asked)) return asked;
    const held = (Object.keys(formats) as FormatName[]).filter((name) => !refused(formats[name]));
    throw new IqError(
      "unwritable",
      `${nameOf(to)}: ${container} cannot hold ${asked.name}; ${option("format")} may be ${held.join(", ")}`,
    );
  };
}

const isPadded = ({ bits, valueBytes }: SampleFormat) => bits !== valueBytes * 8;
const hasNoPlainType = (format: SampleFormat) => isPadded(format) || format.valueBytes === 3;
const isNotWav = (format: SampleFormat) =>
  isPadded(format) || format.bigEndian || (format.kind === "unsigned") !== (format.valueBytes === 1);

/** The first that matches the output's name writes it, unless the caller names one. Raw takes anything. */
export const writers: readonly ContainerWriter[] = [
  {
    name: "wav",
    matches: (path) => /\.(wav|rf64|bw64)$/i.test(path),
    chooseFormat: holding("WAV", isNotWav),
    load: async () => (await import("./wav/write.js")).writeWav,
  },
  {
    name: "sigmf",
    matches: (path) => isPairName(path) || /\.sigmf$/i.test(path),
    chooseFormat: holding("SigMF", hasNoPlainType),
    load: async () => (await import("./sigmf/write.js")).writeSigmf,
  },
  {
    name: "npy",
    matches: (path) => /\.npy$/i.test(path),
    chooseFormat: (to, asked) => holding(".npy", hasNoPlainType)(to, asked, formats.cf32),
    load: async () => (await import("./npy.js")).writeNpy,
  },
  rawWriter,
];

export function writerFor(path: string, container: string | undefined): ContainerWriter {
  if (container !== undefined) {
    const writer = writers.find(({ name }) => name === container);
    if (writer) return writer;
    const names = writers.map(({ name }) => name).join(", ");
    throw new IqError("bad-option", `${option("container")} must be one of ${names}, not ${container}`);
  }
  refuseUnwritten(path);
  return writers.find((writer) => writer.matches(path))!;
}
