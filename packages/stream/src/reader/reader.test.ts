import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join as joinPath } from "node:path";
import { Readable } from "node:stream";
import { cstring, seq, skip, tag, take, u8, u16be, u32be } from "@bin/core";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { bytes, collect, join, peer, reusing, text } from "../../test/sources.js";
import { decode, reader, scan } from "../index.js";
import { openFile } from "../node/index.js";

const folder = mkdtempSync(joinPath(tmpdir(), "reader-"));
afterAll(() => rmSync(folder, { recursive: true }));

test("any run of calls gives what slicing gives, on streams and files", async () => {
  const input = Uint8Array.from({ length: 200_000 }, (_, index) => (index * 7) ^ (index >> 8));
  const path = joinPath(folder, "input");
  writeFileSync(path, input);

  const into = async (r, count) => {
    const target = new Uint8Array(count);
    let filled = 0;
    for (let size = 1; size > 0 && filled < count; filled += size) size = await r.readInto(target.subarray(filled));
    return target.subarray(0, filled);
  };
  const failing = (r, count) => r.read(seq(take(count), tag("never"))).catch(() => r.peekBytes(count));
  const calls = {
    read: { run: (r, count) => r.read(take(count)), exact: true },
    readExact: { run: (r, count) => r.readExact(count), exact: true },
    readList: { run: async (r, count) => Uint8Array.from(await r.readList(u8, count)), exact: true },
    peek: { run: (r, count) => r.peek(take(count)), exact: true, stays: true },
    readBytes: { run: (r, count) => r.readBytes(count) },
    peekBytes: { run: (r, count) => r.peekBytes(count), stays: true },
    readInto: { run: into },
    failing: { run: failing, stays: true },
  };
  const count = fc.oneof(fc.nat(9), fc.nat(600), fc.nat(70_000));
  const steps = fc.array(fc.tuple(fc.constantFrom("skip", "seek", ...Object.keys(calls)), count), {
    maxLength: 30,
    size: "max",
  });
  const open = fc.oneof(
    fc.array(fc.nat(70_000), { maxLength: 2 }).map((sizes) => () => reader(reusing(input, [...sizes, 1, 500]))),
    fc.boolean().map((blocking) => () => openFile(path, { blocking })),
  );
  await fc.assert(
    fc.asyncProperty(open, steps, async (make, list) => {
      const r = await make();
      let offset = 0;
      for (const [name, size] of list) {
        const expected = input.subarray(offset, offset + size);
        if (name === "seek") offset = (await r.seek?.(size)) ?? offset;
        else if (name === "skip") {
          await r.skip(expected.length);
          offset += expected.length;
        } else if (calls[name].exact && expected.length < size) {
          await expect(calls[name].run(r, size)).rejects.toMatchObject({ kind: "truncated" });
        } else {
          expect(Buffer.compare(await calls[name].run(r, size), expected), name).toBe(0);
          if (!calls[name].stays) offset += expected.length;
        }
        expect(r.offset).toBe(offset);
      }
      expect(await r.atEnd()).toBe(offset === input.length);
      expect(Buffer.compare(await r.readRemaining(), input.subarray(offset))).toBe(0);
      await r.close();
    }),
    { numRuns: 150 },
  );
});

test("decode, scan and a loop go on from a header, with its offsets", async () => {
  const afterHeader = async () => {
    const r = reader([text("v1\0ab"), text("cde")]);
    expect(await r.read(cstring)).toBe("v1");
    return r;
  };
  const body = await collect(decode(take(2), await afterHeader()));
  expect(body).toMatchObject({ values: [text("ab"), text("cd")], error: { kind: "truncated", offset: 7 } });
  expect((await collect(scan(await afterHeader(), "bc"))).values).toEqual([{ offset: 4, pattern: 0 }]);
  expect(join((await collect(await afterHeader())).values)).toEqual(text("abcde"));
});

test("a reader that has been taken over refuses calls, and keeps its limits", async () => {
  const r = reader(peer(bytes(9)), { maxBuffer: 4 });
  const values = decode(take(u8), r);
  await expect(r.read(u8)).rejects.toMatchObject({ name: "ReaderError", kind: "busy" });
  await expect(values.next()).rejects.toMatchObject({ kind: "limit" });
  await expect(r.read(u8)).rejects.toThrow();
});

test("overlapping calls are queued", async () => {
  const r = reader(peer(bytes(0), bytes(1, 9), bytes(0, 0), bytes(0, 2)));
  expect(await Promise.all([r.read(u16be), r.skip(1), r.peek(u8), r.read(u32be)])).toEqual([1, undefined, 0, 2]);
});

test("readInto gives what has arrived, and no call pulls more than it needs", async () => {
  const source = peer(bytes(1, 2, 3));
  const r = reader(source);
  await r.skip(1);
  expect([await r.readInto(new Float32Array(9)), await r.readBytes(0), source.pulls]).toEqual([2, bytes(), 1]);
});

test("close and abort reject a call that is waiting", async () => {
  const controller = new AbortController();
  const sources = [peer(), peer()];
  const [closed, aborted] = [reader(sources[0]), reader(sources[1], { signal: controller.signal })];
  const outcomes = Promise.allSettled([closed.read(u8), closed.read(u8), aborted.read(u8)]);
  await closed[Symbol.asyncDispose]();
  controller.abort({ kind: "aborted" });
  expect((await outcomes).map(({ reason }) => reason.kind)).toEqual(["closed", "closed", "aborted"]);
  await closed.close();
  expect(sources.map((source) => source.closed)).toEqual([1, 1]);
});

test("a source's error is never taken for its end", async () => {
  function* failing() {
    yield bytes(1);
    throw new Error("reset");
  }
  const r = reader(failing());
  await expect(r.read(u16be)).rejects.toThrow("reset");
  expect(await r.read(u8)).toBe(1);
  await expect(r.atEnd()).rejects.toThrow("reset");
});

test("a skip past the end is truncated, and leaves a stream at its end", async () => {
  const r = reader([bytes(1, 2), bytes(3)]);
  await expect(r.skip(10)).rejects.toThrow("needed 10 bytes at offset 0x0, but the input ends after 3");
  expect([r.offset, await r.atEnd(), await r.readRemaining()]).toEqual([3, true, bytes()]);
});

test("bytes that a failed read released are refused", async () => {
  const r = reader(reusing(new Uint8Array(200_000), [4096]));
  await expect(r.read(seq(skip(100_000), tag("a")))).rejects.toMatchObject({ kind: "mismatch" });
  for (const call of [r.read(u8), r.readBytes(1), r.skip(5), r.readInto(bytes(0))]) {
    await expect(call).rejects.toMatchObject({ kind: "limit" });
  }
});

test("counts are checked, and maxBuffer applies to the bytes that there are", async () => {
  const r = reader(bytes(1, 2, 3), { maxBuffer: 2 });
  for (const count of [-1, 1.5, Number.NaN, 1n]) await expect(r.readBytes(count)).rejects.toThrow(RangeError);
  await expect(r.readBytes(1000)).rejects.toMatchObject({ kind: "limit" });
  await r.skip(1);
  expect(await r.readBytes(1000)).toEqual(bytes(2, 3));
});

test("an abort from inside the source gives the signal's reason", async () => {
  const controller = new AbortController();
  const source = new Readable({ read: () => controller.abort("enough") });
  await expect(reader(source, { signal: controller.signal }).readExact(1)).rejects.toBe("enough");
  expect(source.destroyed).toBe(true);
});
