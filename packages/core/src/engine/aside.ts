import type { Writer } from "./writer.js";

/**
 * Runs `write` as if at `offset` in the output, and returns its bytes instead of keeping them: undefined after a misfit.
 * The claims and notes that it makes are kept.
 */
export function writeAside(w: Writer, offset: number, write: () => boolean): Uint8Array | undefined {
  const { pos, base, closedAt, restIsSkipped } = w;
  const start = Math.ceil(pos);
  w.pos = start;
  w.base = offset - start;
  w.closedAt = -1;
  const bytes = write() ? w.bytes.slice(start, Math.ceil(w.pos)) : undefined;
  w.pos = pos;
  w.base = base;
  w.closedAt = closedAt;
  w.restIsSkipped = restIsSkipped;
  return bytes;
}
