import { IqError, UsageError } from "../errors.js";
import { formats } from "../samples/format.js";
import type { ContainerReader, ContainerWriter, ReadContainer } from "./container.js";
import { claimsOfName, extensionOf } from "./file-name.js";
import { portaPackClaims } from "./portapack.js";
import { hasText } from "./signature.js";
import { refuseForeign } from "./sniff/foreign.js";

/** Extensions that promise a header. A file that reaches the raw reader has not got it. */
const HEADED = ["wav", "rf64", "bw64", "sigmf", "npy", "sdriq", "ziq"];

const RTL_TCP_GREETING_BYTES = 12;

const read: ReadContainer = async (source, job, { from, name }) => {
  if (source.format) return { segments: [Infinity] };
  // What `nc` saves from an rtl_tcp server starts with the server's greeting.
  const isGreeted = hasText(source.head, "RTL0\0\0\0") && source.head.length >= RTL_TCP_GREETING_BYTES;
  if (isGreeted) await source.reader.skip(RTL_TCP_GREETING_BYTES);
  const dataBytes = source.size === undefined ? undefined : source.size - source.reader.offset;
  const samples = { ...portaPackClaims(source.path, job), dataBytes, segments: [dataBytes ?? Infinity] };
  if (isGreeted) return { ...samples, format: formats.cu8 };
  refuseForeign(source, from !== undefined, job);
  if (from) return samples;

  const extension = extensionOf(source.fileName);
  if (HEADED.includes(extension)) {
    throw new IqError(`${source.name}: this has no .${extension} header; --from FORMAT reads it as raw samples`);
  }
  if (extension === "sigmf-data") {
    throw new IqError(`${source.name}: its .sigmf-meta is missing; --from FORMAT reads the samples without it`);
  }
  if (name.realFormat) {
    const what = `real-valued by its name (if that is wrong, use --from ${name.realFormat.name})`;
    return { ...samples, layout: { channels: 1, real: true, what } };
  }
  return samples;
};

export const rawReader: ContainerReader = { name: "raw", recognises: () => true, load: async () => read };

export const rawWriter: ContainerWriter = {
  name: "raw",
  matches: () => true,
  chooseFormat(path, asked) {
    const { format, realFormat } = claimsOfName(path);
    if (realFormat?.name === `c${extensionOf(path)}` && !asked) {
      const advice = `name it .${realFormat.name}, or add --to ${realFormat.name}`;
      throw new UsageError(`${path}: .${extensionOf(path)} means real values, and iq writes I/Q; ${advice}`);
    }
    return asked ?? format ?? formats.cf32;
  },
  load: async () => async (path, _info, outputs) => {
    const output = await outputs.open(path);
    return { write: (bytes) => output.write(bytes), finish: async () => undefined };
  },
};
