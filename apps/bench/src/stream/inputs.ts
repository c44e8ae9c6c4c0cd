const CHUNK = 1 << 16;

let state = 1;
function random(bound: number): number {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return Math.floor((state / 2 ** 32) * bound);
}

function noise(size: number): Buffer {
  const bytes = Buffer.alloc(size);
  for (let index = 0; index < size; index++) bytes[index] = random(256);
  return bytes;
}

export function chunksOf(bytes: Buffer, size = CHUNK): Buffer[] {
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, n) => bytes.subarray(n * size, (n + 1) * size));
}

export const FRAMES = 40_000;

/** u8, u8, u16, u32, and a body of 0 to 39 bytes behind a u16. */
export const frameList = Array.from({ length: FRAMES }, () => {
  const bytes = noise(10 + random(40));
  bytes.writeUInt16BE(bytes.length - 10, 8);
  return bytes;
});
export const frames = Buffer.concat(frameList);

export const patterns = Array.from({ length: 100 }, () => noise(4 + random(5)));
export const syncWord = Buffer.from("1acffc1d", "hex");
export const longPattern = noise(16);

export const HAYSTACK = 8 << 20;

/** The frames over and over, with one of the patterns written in about every 64 KiB. */
export function haystack(needles: readonly Buffer[]): Buffer {
  const bytes = Buffer.alloc(HAYSTACK, frames);
  for (let count = 0; count < HAYSTACK / CHUNK; count++) {
    needles[count % needles.length]!.copy(bytes, (count * 65_521 + 65_000) % HAYSTACK);
  }
  return bytes;
}
