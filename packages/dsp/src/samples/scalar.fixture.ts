// The conversions one value at a time, as the manual states them: what the SIMD kernels are tested against.
import { formats, type SampleFormat } from "./format.js";
import { type Scale, scaleByte } from "./scale.js";

/** The stored numbers, before any scaling. */
export function readCodes(bytes: Uint8Array, { kind, valueBytes, bigEndian }: SampleFormat): number[] {
  return Array.from({ length: bytes.length / valueBytes }, (_, index) => {
    const value = Buffer.from(bytes.subarray(index * valueBytes, (index + 1) * valueBytes));
    if (bigEndian) value.reverse();
    if (kind === "float") return valueBytes === 4 ? value.readFloatLE() : value.readDoubleLE();
    return kind === "signed" ? value.readIntLE(0, valueBytes) : value.readUIntLE(0, valueBytes);
  });
}

export function writeCodes(codes: number[], { kind, valueBytes, bigEndian }: SampleFormat): Uint8Array {
  const bytes = Buffer.alloc(codes.length * valueBytes);
  for (const [index, code] of codes.entries()) {
    const value = bytes.subarray(index * valueBytes, (index + 1) * valueBytes);
    if (kind === "signed") value.writeIntLE(code, 0, valueBytes);
    else if (kind === "unsigned") value.writeUIntLE(code, 0, valueBytes);
    else if (valueBytes === 4) value.writeFloatLE(code);
    else value.writeDoubleLE(code);
    if (bigEndian) value.reverse();
  }
  return bytes;
}

export function decode(code: number, format: SampleFormat, scale: Scale): number {
  if (format.kind === "float") return code;
  if (format === formats.cu8) return scaleByte(code, scale);
  const half = 2 ** (format.bits - 1);
  return (format.kind === "unsigned" ? code - half : code) / half;
}

const roundToEven = (x: number) => (Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x)) + 0;

export function convertCodes(codes: number[], from: SampleFormat, to: SampleFormat, scale: Scale) {
  if (from === to) return { codes, saturated: 0 };
  if (from.bits === 8 && to.bits === 8) {
    return { codes: codes.map((code) => code + (to.kind === "signed" ? -128 : 128)), saturated: 0 };
  }
  let saturated = 0;
  const half = 2 ** (to.bits - 1);
  const encode = (value: number) => {
    if (to.kind === "float") return to.valueBytes === 4 ? Math.fround(value) : value;
    let exact = (value || 0) * half;
    if (to === formats.cu8) {
      const factor = "factor" in scale ? 1 / scale.factor : scale.divisor;
      exact = (value || 0) * factor + (Math.fround(scale.offset) - 128);
    }
    const rounded = roundToEven(exact);
    const kept = Math.max(-half, Math.min(rounded, half - 1));
    if (kept !== rounded) saturated++;
    return to.kind === "unsigned" ? kept + half : kept;
  };
  return { codes: codes.map((code) => encode(decode(code, from, scale))), saturated };
}
