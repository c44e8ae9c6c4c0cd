import type { WithinOptions } from "@bin/core";
import { concat } from "@bin/core/bytes";
import { deflate, Inflate } from "pako";

/** Thrown to stop an inflater that has given too much. */
const ENOUGH = /* @__PURE__ */ new Error("enough");

function inflate(stored: Uint8Array, { maxBytes }: { readonly maxBytes: number }): Uint8Array {
  const inflater = new Inflate({ windowBits: 15, chunkSize: Math.min(64 + 4 * stored.length, 1 << 16) });
  const chunks: Uint8Array[] = [];
  let size = 0;
  inflater.onData = (chunk) => {
    chunks.push(chunk);
    size += chunk.length;
    if (size > maxBytes) throw ENOUGH;
  };
  try {
    inflater.push(stored, true);
    if (inflater.err || !inflater.ended) throw new Error(inflater.msg || "the zlib stream ends too soon");
  } catch (error) {
    // `within` makes a `limit` of a result that is too long.
    if (error !== ENOUGH) throw error;
  }
  return concat(chunks);
}

/** `process: zlib`. */
export const zlib: WithinOptions = { decode: inflate, encode: (bytes) => deflate(bytes) };
