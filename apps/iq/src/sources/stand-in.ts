import { closeSync, openSync, readSync } from "node:fs";

/** The part of @bin/stream's `Reader` that raw samples need. */
export interface Reader {
  readonly offset: number;
  skip(count: number): Promise<void>;
  readInto(target: Uint8Array): Promise<number>;
  close(): Promise<void>;
}

export async function openFile(path: string, _options: { blocking: boolean }): Promise<Reader> {
  const fd = openSync(path, "r");
  const self = {
    offset: 0,
    async skip(count: number) {
      self.offset += count;
    },
    async readInto(target: Uint8Array) {
      const count = readSync(fd, target, 0, target.length, self.offset);
      self.offset += count;
      return count;
    },
    close: async () => closeSync(fd),
  };
  return self;
}

export function reader(chunks: AsyncIterable<Uint8Array>): Reader {
  const iterator = chunks[Symbol.asyncIterator]();
  let pending = new Uint8Array(0);
  const self = {
    offset: 0,
    async skip(count: number) {
      for (const end = self.offset + count; self.offset < end; ) {
        if ((await self.readInto(new Uint8Array(Math.min(65536, end - self.offset)))) === 0) return;
      }
    },
    async readInto(target: Uint8Array) {
      if (pending.length === 0) pending = (await iterator.next()).value ?? pending;
      const count = Math.min(pending.length, target.length);
      target.set(pending.subarray(0, count));
      pending = pending.subarray(count);
      self.offset += count;
      return count;
    },
    close: async () => void (await iterator.return?.()),
  };
  return self;
}
