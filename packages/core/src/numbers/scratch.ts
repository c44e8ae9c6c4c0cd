import type { Emitter } from "../engine/emitter.js";
import { wordCode } from "./integer.js";

/** Eight bytes through which floats and 64-bit integers pass: far cheaper than a DataView for each input. */
export const scratch = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** Emits a copy of 4 or 8 bytes at `p` into `scratch`, little-endian, and returns its name. */
export function emitLoad(g: Emitter, size: number, little: boolean): string {
  const name = g.constant(scratch);
  for (let offset = 0; offset < size; offset += 4) {
    g.line(`${name}.setInt32(${little ? offset : size - 4 - offset},${wordCode(offset, 4, little)},true);`);
  }
  return name;
}

/** Copies up to 8 bytes into `scratch`, in their order. */
export function load(bytes: Uint8Array, start: number, size: number): DataView {
  for (let index = 0; index < size; index++) scratch.setUint8(index, bytes[start + index]!);
  return scratch;
}

/** Copies up to 8 bytes out of `scratch`, in their order. */
export function store(bytes: Uint8Array, start: number, size: number): true {
  for (let index = 0; index < size; index++) bytes[start + index] = scratch.getUint8(index);
  return true;
}
