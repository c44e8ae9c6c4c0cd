// NumPy's array files: a Python dictionary that gives the type and shape, then the values.

import { dispatch, encode, latin1, struct, tag, u8, u16le, u32le } from "@bin/core";
import { findFormat, IqError, type SampleFormat } from "@bin/dsp";
import type { ReadContainer, WriteContainer } from "../headers/container.js";
import { countedSink, presentBytes, requireLength } from "../headers/declared-length.js";
import { checkSize, MAX_HEADER_BYTES } from "../headers/limits.js";
import { overruled } from "../headers/overruled.js";

const MAGIC = Buffer.from("\x93NUMPY", "latin1");

const preamble = struct({
  magic: tag(MAGIC),
  version: dispatch(u8, {
    1: struct({ minor: u8, length: u16le }),
    2: struct({ minor: u8, length: u32le }),
    3: struct({ minor: u8, length: u32le }),
  }),
});

/** With the preamble, 128 bytes: NumPy aligns values to 64, and any count fits. */
const DICTIONARY_BYTES = 118;

const KINDS = { c: "f", f: "f", i: "s", u: "u" } as const;

function parseDictionary(text: string, name: string) {
  const entry = (key: string, value: string) => new RegExp(`['"]${key}['"]\\s*:\\s*${value}`).exec(text)?.[1];
  const type = entry("descr", `['"]([^'"]{1,32})['"]`);
  const shape = entry("shape", "\\(([\\dL,\\s]*)\\)");
  const order = entry("fortran_order", "(True|False)");
  if (shape === undefined || order === undefined) throw new IqError("bad-input", `${name}: the .npy header is damaged`);
  const sizes = (shape.match(/\d+/g) ?? []).map(Number);
  if (!sizes.every(Number.isSafeInteger))
    throw new IqError("bad-input", `${name}: the .npy header claims an impossible shape`);

  const [, byteOrder, kind, size] = /^([<>|=]?)([cfiu])(\d+)$/.exec(type ?? "") ?? [];
  const bits = Number(size) * (kind === "c" ? 4 : 8);
  const suffix = byteOrder === ">" && bits > 8 ? "_be" : "";
  const format = kind ? findFormat(`c${KINDS[kind as keyof typeof KINDS]}${bits}${suffix}`) : undefined;
  return { type, format, complex: kind === "c", shape: sizes, byColumn: order === "True" };
}

export const readNpy: ReadContainer = async (source, task, { from }) => {
  const { name, reader } = source;
  const { length } = (await reader.read(preamble)).version.value;
  checkSize(name, "the .npy header", length, MAX_HEADER_BYTES);
  const { type, format, complex, shape, byColumn } = parseDictionary(await reader.read(latin1(length)), name);
  if (!format) {
    const dataBytes = source.size === undefined ? undefined : source.size - reader.offset;
    const refusal = `${name}: the array's type, ${type ?? "a record"}, is not a sample format`;
    return { format: overruled(refusal, from, task), dataBytes, segments: [dataBytes ?? Infinity] };
  }
  // Calling np.save again on an open file appends an array.
  const warnOfMore = () => task.warn("unread", `${name}: more follows the first array, and was not read`);

  const items = shape.reduce((product, size) => product * size, 1);
  const isPairs = !complex && shape.length === 2 && shape[1] === 2;
  if (isPairs && byColumn && items > 2) {
    const columns = { rows: items / 2, valueBytes: format.valueBytes, onMore: warnOfMore };
    return { format, ...(await (await import("./npy-columns.js")).readColumns(source, columns, task)) };
  }
  const isRow = shape.filter((size) => size > 1).length <= 1;
  if (!isPairs && !isRow) {
    const found = `(${shape.join(", ")})${byColumn ? " in Fortran order" : ""}`;
    overruled(`${name}: the array's shape is ${found}, not N complex values or N rows of I and Q`, from, task);
  }
  const bytes = presentBytes(source, items * format.valueBytes * (complex ? 2 : 1), task);
  if (source.size !== undefined && reader.offset + bytes < source.size) warnOfMore();
  async function* segments() {
    yield bytes;
    if (!(await reader.atEnd())) warnOfMore();
  }
  return {
    format,
    layout: complex || isPairs || !isRow ? undefined : { channels: 1, real: true, what: "a real-valued array" },
    dataBytes: source.size === undefined ? undefined : bytes,
    declaredBytes: bytes,
    segments: segments(),
  };
};

/** NumPy has no complex integers, so those are rows of two. */
function headerOf({ kind, valueBytes, bigEndian }: SampleFormat, samples: number): Uint8Array {
  const order = valueBytes === 1 ? "|" : bigEndian ? ">" : "<";
  const type = kind === "float" ? `c${valueBytes * 2}` : `${kind === "signed" ? "i" : "u"}${valueBytes}`;
  const shape = kind === "float" ? `${samples},` : `${samples}, 2`;
  const dictionary = `{'descr': '${order}${type}', 'fortran_order': False, 'shape': (${shape}), }`;
  return Buffer.concat([
    encode(preamble, { version: { tag: 1, value: { minor: 0, length: DICTIONARY_BYTES } } }),
    encode(latin1(DICTIONARY_BYTES), `${dictionary.padEnd(DICTIONARY_BYTES - 1)}\n`),
  ]);
}

export const writeNpy: WriteContainer = async (to, info, outputs) => {
  const output = await outputs.open(to);
  requireLength(output, info.samples, ".npy");
  return countedSink(output, info.samples, (samples = 2 ** 48) => headerOf(info.format.value, samples));
};
