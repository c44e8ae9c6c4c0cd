/** The part of @bin/stream's `Reader` that raw samples need. */
export interface Reader {
  readonly offset: number;
  skip(count: number): Promise<void>;
  readInto(target: Uint8Array): Promise<number>;
}

export function reader(chunks: AsyncIterable<Uint8Array>, first: Uint8Array): Reader {
  const iterator = chunks[Symbol.asyncIterator]();
  let pending = first;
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
  };
  return self;
}
