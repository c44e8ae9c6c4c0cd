import { encode, struct, take, u8, u16be } from "@bin/core";

export const frame = struct({ id: u8, body: take(u16be) });
export const bytes = (...list) => Uint8Array.from(list);
export const text = (string) => new TextEncoder().encode(string);
export const join = (parts) => new Uint8Array(Buffer.concat(parts));
export const frames = (count) => Array.from({ length: count }, (_, n) => ({ id: n & 255, body: text(`body ${n}`) }));
export const encodeAll = (parser, values) => join(values.map((value) => encode(parser, value)));

/** Chunks of the sizes listed, over and over, in one buffer that is wiped whenever the next chunk is asked for. */
export function* reusing(input, sizes) {
  const buffer = new Uint8Array(Math.max(...sizes));
  for (let start = 0, turn = 0; start < input.length; turn++) {
    const piece = input.subarray(start, start + sizes[turn % sizes.length]);
    buffer.set(piece);
    yield buffer.subarray(0, piece.length);
    buffer.fill(0xee);
    start += piece.length;
  }
}

/** Copies of all that is yielded, and the error if there is one. */
export async function collect(iterable) {
  const values = [];
  try {
    for await (const value of iterable) values.push(structuredClone(value));
  } catch (error) {
    return { values, error };
  }
  return { values };
}

/** A peer that sends `chunks` and then stays silent. It records how it is used. */
export function peer(...chunks) {
  const source = {
    pulls: 0,
    closed: 0,
    [Symbol.asyncIterator]: () => ({
      next: () => (source.pulls++ < chunks.length ? Promise.resolve({ value: chunks[source.pulls - 1] }) : never()),
      return: async () => ({ done: true, value: source.closed++ }),
    }),
  };
  return source;
}

export const never = () => new Promise(() => {});

/** Lets everything that can already run do so. */
export const settle = () => new Promise((resolve) => setImmediate(resolve));
