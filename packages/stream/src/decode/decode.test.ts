import { getEventListeners, once } from "node:events";
import { createServer } from "node:http";
import { PassThrough, Readable } from "node:stream";
import * as core from "@bin/core";
import { lazy } from "@bin/core";
import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import {
  bytes,
  collect,
  encodeAll,
  frame,
  frames,
  join,
  never,
  peer,
  reusing,
  settle,
  text,
} from "../../test/sources.js";
import { encoderFor } from "../encoder.js";
import { Decoder, decode, decodeBatches, reader } from "../index.js";

const { alt, grapheme, many, map, optional, rest, seq, skip, tag, take, takeUntil, terminated, u8, u16be, u32be } =
  core;
const sizes = fc.array(fc.nat(9), { maxLength: 4 }).map((list) => [...list, 1]);
const web = (chunks) => ReadableStream.from(chunks);

async function* later(chunks) {
  yield* chunks;
}

describe("sources", () => {
  const input = encodeAll(frame, frames(3));
  const chunks = () => [input.slice(0, 5), bytes(), input.slice(5)];
  test.each([
    ["an array", chunks],
    ["an async generator", () => later(chunks())],
    ["a web stream", () => web(chunks())],
    ["a Node stream", () => Readable.from(chunks(), { objectMode: false })],
    ["one chunk", () => Buffer.from(input)],
    ["ArrayBuffers", () => chunks().map((chunk) => chunk.buffer)],
    ["DataViews", () => [new DataView(input.buffer, 0, 5), new DataView(input.buffer, 5)]],
  ])("%s", async (_name, source) => {
    expect(await collect(decode(frame, source()))).toEqual({ values: frames(3) });
  });

  test("text names its cause, after closing the stream", async () => {
    const stream = new PassThrough().setEncoding("utf8");
    stream.write("abc");
    await expect(decode(u8, stream).next()).rejects.toThrow(/encoding set/);
    expect(stream.destroyed).toBe(true);
  });

  test("other mistakes are named", async () => {
    expect(() => decode(u8, "file.bin")).toThrow(/not a string/);
    expect(() => decode(u8, Promise.resolve([]))).toThrow(/await/);
    expect(() => decode(take(core.ref("size")), [])).toThrow(core.GrammarError);
    expect(() => decode(u8, [], { maxBuffer: -1 })).toThrow(/maxBuffer/);
    await expect(decode(u8, [1, 2]).next()).rejects.toThrow(/not a number/);
  });
});

describe("however the bytes are cut", () => {
  test("values, errors and offsets are those of the whole buffer", async () => {
    const line = terminated(takeUntil("\r\n"), tag("\r\n"));
    const item = alt(seq(tag("L"), line), seq(tag("G"), grapheme, core.offset), seq(tag("O"), optional(tag("oo"))));
    const pieces = fc.constantFrom("Lab\r\r\n", "L\r\n", "G👩‍👩‍👧", "Ge\u0301", "O", "Ooo", "Oo", "L\r", "G");
    await fc.assert(
      fc.asyncProperty(fc.array(pieces), sizes, async (list, cuts) => {
        const input = text(list.join(""));
        const { value: values, rest: left } = core.parsePrefix(many(item), input);
        const { error } =
          left.length > 0 ? core.safeParse(core.preceded(skip(input.length - left.length), item), input) : {};
        const single = await collect(decode(item, reusing(input, cuts)));
        const batched = await collect(decodeBatches(item, later(reusing(input, cuts))));
        expect([single.values, batched.values.flat()]).toEqual([values, values]);
        for (const actual of [single.error, batched.error]) {
          expect([actual?.kind, actual?.offset, actual?.expected]).toEqual([
            error?.kind,
            error?.offset,
            error?.expected,
          ]);
        }
      }),
      { numRuns: 300 },
    );
  });

  test.each([
    [rest, "ab", [text("ab")]],
    [many(u8), "ab", [[97, 98]]],
    [seq(u8, optional(u16be)), "a", [[97, undefined]]],
    [grapheme, "ae", ["a", "e"]],
    [rest, "", []],
  ])("the end of the input settles an open value (%#)", async (parser, input, values) => {
    expect(await collect(decode(parser, reusing(text(input), [1])))).toEqual({ values });
  });
});

describe("pulling", () => {
  test("a value is yielded with no further pull, and nothing is pulled until it is needed", async () => {
    const source = peer(bytes(1, 0, 1), bytes(9, 2, 0, 0), bytes(3));
    const values = decode(frame, source);
    await settle();
    expect(source.pulls).toBe(0);
    expect((await values.next()).value).toEqual({ id: 1, body: bytes(9) });
    expect((await values.next()).value).toEqual({ id: 2, body: bytes() });
    await settle();
    expect(source.pulls).toBe(2);
  });

  test("a batch holds a chunk's values, and is never empty", async () => {
    const { values } = await collect(decodeBatches(u16be, [bytes(0), bytes(1, 0, 2, 0), bytes(), bytes(3)]));
    expect(values).toEqual([[1, 2], [3]]);
  });

  test("a huge chunk is not parsed far ahead", async () => {
    let parsed = 0;
    await decode(
      map(u8, () => parsed++),
      new Uint8Array(1 << 20),
    ).next();
    expect(parsed).toBeLessThan(2000);
  });

  test("overlapping calls to next are answered in order", async () => {
    const values = decode(u8, later([bytes(1, 2), bytes(3)]));
    const results = await Promise.all(Array.from({ length: 5 }, () => values.next()));
    expect(results.map(({ value }) => value)).toEqual([1, 2, 3, undefined, undefined]);
  });

  test("a value that announces or reaches too much fails at once", async () => {
    const limit = expect.objectContaining({ kind: "limit" });
    await expect(decode(take(u32be), peer(bytes(4, 0, 0, 1))).next()).rejects.toEqual(limit);
    await expect(decode(takeUntil("\n"), peer(text("123456789")), { maxBuffer: 8 }).next()).rejects.toEqual(limit);
    expect(await collect(decode(take(8), new Uint8Array(16), { maxBuffer: 8 }))).not.toHaveProperty("error");
  });

  test("a value of no bytes is an error, not an endless loop", async () => {
    expect((await collect(decode(optional(tag("a")), text("ab")))).error).toMatchObject({ name: "ParseError" });
  });
});

describe.each([decode, decodeBatches])("%o stops", (run) => {
  test("on break, and closes the source", async () => {
    const source = peer(bytes(1));
    for await (const _ of run(u8, source)) break;
    expect(source.closed).toBe(1);
  });

  test("on a fault or a throwing callback, after the values before it", async () => {
    const picky = map(u8, (byte) => (byte < 3 ? byte : JSON.parse("")));
    for (const [parser, name] of [
      [core.refine(u8, (byte) => byte < 3), "ParseError"],
      [picky, "SyntaxError"],
    ]) {
      // Enough values that the parser is compiled on the way.
      const good = new Uint8Array(5000).fill(2);
      const source = peer(join([good, bytes(3, 1)]));
      const { values, error } = await collect(run(parser, source));
      expect([values.flat(), error.name, source.closed]).toEqual([[...good], name, 1]);
    }
  });

  test("on the source's error, after the chunks that it had buffered", async () => {
    const stream = new Readable({ read() {} });
    const values = run(u8, stream);
    stream.push(bytes(1, 2));
    stream.destroy(new Error("reset"));
    await settle();
    const outcome = await collect(values);
    expect([outcome.values.flat(), outcome.error.message]).toEqual([[1, 2], "reset"]);
  });

  test("on a stream that is closed early, which is not an end", async () => {
    const stream = new PassThrough();
    const next = run(u8, stream).next();
    stream.destroy();
    await expect(next).rejects.toMatchObject({ code: "ERR_STREAM_PREMATURE_CLOSE" });
  });

  test("on abort, while a pull is pending", async () => {
    const cancel = vi.fn();
    const stuck = async function* () {
      yield await never();
    };
    const sources = [peer(), new PassThrough(), new ReadableStream({ cancel }), stuck()];
    for (const source of sources) {
      const controller = new AbortController();
      const next = run(u8, source, { signal: controller.signal }).next();
      await settle();
      controller.abort("enough");
      await expect(next).rejects.toBe("enough");
    }
    expect([sources[0].closed, sources[1].destroyed, cancel.mock.calls[0][0], sources[2].locked]).toEqual([
      1,
      true,
      "enough",
      false,
    ]);
  });

  test("on an abort from inside the source", async () => {
    let closed = 0;
    const sources = [
      function* (abort) {
        try {
          abort();
          yield bytes(1);
        } finally {
          closed++;
        }
      },
      async function* (abort) {
        abort();
        yield await never();
      },
      (abort) => new Readable({ read: abort, destroy: (error, done) => done(error, closed++) }),
    ];
    for (const source of sources) {
      const controller = new AbortController();
      const abort = () => controller.abort("enough");
      await expect(run(u8, source(abort), { signal: controller.signal }).next()).rejects.toBe("enough");
    }
    expect(closed).toBe(2);
  });

  test("on a signal that is already aborted", async () => {
    const source = peer(bytes(1));
    await expect(run(u8, source, { signal: AbortSignal.abort("no") }).next()).rejects.toBe("no");
    expect([source.pulls, source.closed]).toEqual([0, 1]);
  });

  test("on return, while a pull is pending", async () => {
    const source = peer();
    const values = run(u8, source);
    const next = values.next();
    await values.return();
    expect([(await next).done, source.closed]).toEqual([true, 1]);
  });

  test("with the fault, though closing fails too", async () => {
    const source = { [Symbol.iterator]: () => ({ next: () => ({ value: bytes(0) }), return: () => JSON.parse("") }) };
    await expect(run(tag("a"), source).next()).rejects.toMatchObject({ kind: "mismatch" });
  });

  test("and leaves no listener on the signal", async () => {
    const { signal } = new AbortController();
    await collect(run(u8, [bytes(1)], { signal }));
    expect(getEventListeners(signal, "abort")).toEqual([]);
  });

  test("but leaves the source usable with keepOpen", async () => {
    const stream = new PassThrough();
    stream.write(bytes(1));
    for await (const _ of run(u8, stream, { keepOpen: true })) break;
    stream.write(bytes(2));
    expect([...(await once(stream, "data"))[0]]).toEqual([2]);
  });
});

test("a server can still answer a request whose body is bad", async () => {
  const server = createServer(async (request, response) => {
    response.end((await collect(decode(tag("a"), request))).error.kind);
  }).listen(0, "127.0.0.1");
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, "listening");
  const response = await fetch(`http://127.0.0.1:${server.address().port}`, { method: "POST", body: "aab" });
  expect(await response.text()).toBe("mismatch");
});

describe("Decoder", () => {
  test("returns finished values, and keeps no hold on a chunk", () => {
    const decoder = new Decoder(frame);
    const chunk = bytes(1, 0, 0, 2, 0, 2, 7);
    expect([decoder.push(chunk), decoder.offset]).toEqual([[{ id: 1, body: bytes() }], 3]);
    chunk.fill(0);
    expect(decoder.push(bytes(8))).toEqual([{ id: 2, body: bytes(7, 8) }]);
    expect(decoder.end()).toEqual([]);
    expect(() => decoder.push(chunk)).toThrow(/after end/);
  });

  test("returns the values before a fault, and then throws for good", () => {
    const decoder = new Decoder(terminated(u8, tag([0])));
    expect([decoder.push(bytes(5, 0, 6, 1)), decoder.failed]).toEqual([[5], true]);
    for (const call of [() => decoder.push(bytes()), () => decoder.end()]) {
      expect(call).toThrow(expect.objectContaining({ kind: "mismatch", offset: 3 }));
    }
  });

  test("throws at the end if a value lacks bytes", () => {
    const decoder = new Decoder(frame);
    decoder.push(bytes(1, 0, 5, 1));
    expect(() => decoder.end()).toThrow("body: needed 5 bytes at offset 0x3, but the input ends after 1");
  });
});

test("maxWorkPerByte reaches the decoder, a reader and the encoder", async () => {
  const self = lazy(() => nest);
  const nest = alt(seq(tag("("), self, tag("a")), seq(tag("("), self, tag("b")), tag("x"));
  const bytes = Buffer.from(`${"(".repeat(13)}x${"b".repeat(13)}`);
  const limits = { maxWorkPerByte: 1 };
  const [value] = new Decoder(nest).push(bytes);
  expect(() => new Decoder(nest, limits).push(bytes)).toThrow("maxWorkPerByte");
  await expect(reader([bytes], limits).read(nest)).rejects.toThrow("maxWorkPerByte");
  expect(encoderFor(nest, {})(value)).toHaveLength(bytes.length);
  expect(() => encoderFor(nest, limits)(value)).toThrow("maxWorkPerByte");
});
