// The examples of real formats in packages/core/examples, judged by other programs and by known bytes.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { configure, encode, parse, safeParse } from "@bin/core";
import { concat, fromHex, toHex } from "@bin/core/bytes";
import { FAULT, Feed, MORE } from "@bin/core/feed";
import { Decoder } from "@bin/stream";
import { openFile } from "@bin/stream/node";
import * as outsidePack from "@msgpack/msgpack";
import dnsPacket from "dns-packet";
import exifr from "exifr";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { bmp } from "../packages/core/examples/bmp.js";
import { dnsMessage, dnsOverTcp } from "../packages/core/examples/dns.js";
import { jpeg } from "../packages/core/examples/exif.js";
import { pictureSize, sps } from "../packages/core/examples/h264.js";
import { hdlcFrame } from "../packages/core/examples/hdlc.js";
import { boxes } from "../packages/core/examples/mp4.js";
import { msgpack } from "../packages/core/examples/msgpack.js";
import { resp } from "../packages/core/examples/resp.js";
import { zip, zipWith } from "../packages/core/examples/zip.js";
import { SAMPLES } from "./format-samples.js";

const text = (string) => new TextEncoder().encode(string);

function sameBytesBack(grammar, bytes) {
  const value = parse(grammar, bytes);
  expect(toHex(encode(grammar, value))).toBe(toHex(bytes));
  return value;
}

function byteByByte(grammar, bytes, options) {
  const decoder = new Decoder(grammar, options);
  return [...[...bytes].flatMap((byte) => decoder.push(Uint8Array.of(byte))), ...decoder.end()];
}

const folder = mkdtempSync(join(tmpdir(), "formats-"));
afterAll(() => rmSync(folder, { recursive: true }));

const hasPython = spawnSync("python3", ["-c", "import zipfile, zlib"]).status === 0;
function python(code) {
  const { status, stdout, stderr } = spawnSync("python3", ["-c", `import zipfile, random, sys\n${code}`], {
    cwd: folder,
  });
  expect(status, String(stderr)).toBe(0);
  return stdout;
}

describe.each(["never", "always"])("compile: %s", (compile) => {
  beforeAll(() => configure({ compile }));
  afterAll(() => configure({ compile: "auto" }));

  describe.skipIf(!hasPython)("ZIP", () => {
    const path = join(folder, "a.zip");
    beforeAll(() => {
      python(`
with zipfile.ZipFile("a.zip", "w", zipfile.ZIP_DEFLATED) as z:
    z.writestr("naïve.txt", "hello " * 1000)
    z.writestr("noise", random.Random(1).randbytes(1 << 20), zipfile.ZIP_STORED)
    z.writestr("empty", "")
    z.comment = b"a comment"`);
    });

    test("Python reads it after a member is added", async () => {
      const file = await openFile(path);
      const archive = await file.read(zip).finally(() => file.close());
      const content = { tag: "deflated", value: text("new ".repeat(9)) };
      archive.entries.push({ ...archive.entries[0], name: "added/é", file: { content } });
      writeFileSync(join(folder, "b.zip"), encode(zip, archive));
      python(`
a, b = zipfile.ZipFile("a.zip"), zipfile.ZipFile("b.zip")
assert b.testzip() is None and b.comment == a.comment
assert b.namelist() == a.namelist() + ["added/é"]
assert all(a.read(name) == b.read(name) for name in a.namelist()) and b.read("added/é") == b"new " * 9`);
      // Python does not look at the sizes in a member's own header.
      const [before, after] = [path, join(folder, "b.zip")].map((name) => readFileSync(name).subarray(0, 40));
      expect([after.subarray(0, 18), after.subarray(22)]).toEqual([before.subarray(0, 18), before.subarray(22)]);
    });

    test("one member is read without the rest of the file", () => {
      const bytes = readFileSync(path);
      const grammar = zipWith((name) => name === "naïve.txt");
      const feed = new Feed({ seekable: true });
      let [value, read] = [feed.read(grammar), 0];
      for (; value === MORE; value = feed.read(grammar)) {
        const chunk = bytes.subarray(feed.wanted, feed.wanted + 4096);
        read += chunk.length;
        if (chunk.length > 0) feed.push(chunk, feed.wanted);
        else feed.end(bytes.length);
      }
      expect(value).not.toBe(FAULT);
      expect(value.entries.map(({ file }) => file?.content.value.length)).toEqual([6000, undefined, undefined]);
      expect(read).toBeLessThan(statSync(path).size / 10);
    });

    test("an archive that was written to a pipe, with its sizes after the data", () => {
      const bytes = python(`
with zipfile.ZipFile(sys.stdout.buffer, "w", zipfile.ZIP_DEFLATED) as z: z.writestr("a", "abc")`);
      expect(bytes[6] & 8).toBe(8);
      writeFileSync(join(folder, "c.zip"), encode(zip, parse(zip, bytes)));
      python(`assert zipfile.ZipFile("c.zip").read("a") == b"abc"`);
    });

    test("a member that inflates past the limit, and one that is damaged", () => {
      const bytes = readFileSync(path);
      expect(safeParse(zip, bytes, { maxDecodedBytes: 5999 }).error.kind).toBe("limit");
      bytes[5000] ^= 1;
      expect(safeParse(zip, bytes).error.message).toMatch(/^entries\[1\].file.content.value: expected the checksum/);
    });
  });

  describe("DNS", () => {
    const names = (message) => [message.answers[0].name, message.answers[0].data.value, message.answers[1].name];

    test("compressed names, alone and anywhere in a TCP stream", () => {
      const theirs = dnsPacket.decode(Buffer.from(SAMPLES.dns));
      const ours = parse(dnsMessage, SAMPLES.dns);
      expect(names(ours)).toEqual([theirs.answers[0].name, theirs.answers[0].data, theirs.answers[1].name]);
      expect(names(ours)).toEqual(["www.example.com", "web.example.com", "web.example.com"]);
      const framed = concat(0, SAMPLES.dns.length, SAMPLES.dns);
      expect(byteByByte(dnsOverTcp, concat(framed, framed, framed))).toEqual([ours, ours, ours]);
      expect(dnsPacket.streamDecode(Buffer.from(encode(dnsOverTcp, ours)))).toEqual(theirs);
    });

    test("what dns-packet writes comes back as the same bytes", () => {
      const answers = [
        { type: "MX", name: "a.org", data: { preference: 5, exchange: "mail.a.org" } },
        { type: "TXT", name: "a.org", data: ["one", "two"] },
        { type: "AAAA", name: "a.org", data: "2001:db8::1" },
        { type: "SRV", name: "a.org", data: { port: 1, target: "b.org" } },
      ];
      const packet = { id: 7, type: "response", questions: [{ type: "ANY", name: "a.org" }], answers };
      const value = sameBytesBack(dnsOverTcp, dnsPacket.streamEncode(packet));
      expect(value.answers.map(({ data }) => data.tag ?? data.selector)).toEqual(["MX", "TXT", "AAAA", 33]);
    });

    test("a name that points at itself", () => {
      expect(safeParse(dnsMessage, fromHex("0000 0000 0001 0000 0000 0000 c00c 0001 0001")).error.kind).toBe("limit");
    });
  });

  test.each(["exifLittle", "exifBig"])("%s: exifr reads it after a text is made longer", async (name) => {
    const before = await exifr.parse(Buffer.from(SAMPLES[name]));
    expect(before).toEqual({ Make: "Acme", Model: "X1", XResolution: 72, ISO: 200 });
    const picture = sameBytesBack(jpeg, SAMPLES[name]);
    const [make, model] = picture.segments[0].exif.entries;
    make.data.value = "Acme Cameras Limited";
    model.data.value = "X1 Mark II";
    const after = await exifr.parse(Buffer.from(encode(jpeg, picture)));
    expect(after).toEqual({ ...before, Make: make.data.value, Model: model.data.value });
  });

  test("BMP with padded rows", () => {
    expect(sameBytesBack(bmp, SAMPLES.bmp).image.pixels).toEqual({
      bottomUp: [
        [0x0000ff, 0xffffff],
        [0xff0000, 0x00ff00],
      ],
    });
    const { image } = sameBytesBack(bmp, SAMPLES.bmpTopDown);
    expect(image.pixels).toEqual({
      topDown: [
        [1, 0, 1],
        [0, 1, 1],
      ],
    });
    const wider = encode(bmp, { image: { ...image, pixels: { topDown: [new Array(33).fill(1)] } } });
    expect([wider[2], wider[18], wider[22], wider[34], toHex(wider.subarray(62))]).toEqual([
      70,
      33,
      255,
      8,
      "ffffffff80000000",
    ]);
  });

  test("MP4 boxes with each form of size", () => {
    const [ftyp, moov, mdat] = sameBytesBack(boxes, SAMPLES.mp4);
    expect([ftyp, moov, moov.body.value[0], mdat].map(({ form }) => form)).toEqual([
      "32-bit",
      "64-bit",
      "32-bit",
      "to the end",
    ]);
    expect(() => encode(boxes, [mdat, ftyp])).toThrow("nothing after rest");
  });

  test("MessagePack agrees with @msgpack/msgpack, both ways", () => {
    const withMaps = (value) => {
      if (Array.isArray(value)) return value.map(withMaps);
      return value?.constructor === Object ? new Map(Object.entries(value).map(withMaps)) : value;
    };
    const check = (value) => {
      const theirs = outsidePack.encode(value);
      const ours = encode(msgpack, withMaps(value));
      expect(parse(msgpack, theirs)).toEqual(withMaps(value));
      expect(withMaps(outsidePack.decode(ours))).toEqual(withMaps(value));
      expect(ours.length).toBeLessThanOrEqual(theirs.length);
    };
    const leaf = fc.oneof(
      fc.constant(null),
      fc.boolean(),
      fc.maxSafeInteger(),
      fc.integer(),
      fc.string(),
      fc.uint8Array(),
      fc.double({ min: 0.1, max: 1e9 }),
    );
    const { tree } = fc.letrec((self) => ({
      tree: fc.oneof(
        { maxDepth: 3 },
        leaf,
        fc.array(self("tree")),
        fc.dictionary(fc.stringMatching(/^[a-z]{1,3}$/), self("tree"), { noNullPrototype: true }),
      ),
    }));
    fc.assert(fc.property(tree, check));
    for (const size of [15, 16, 31, 32, 255, 256, 65536])
      check([size, -size, "a".repeat(size), new Array(Math.min(size, 300)).fill(0)]);
    for (const size of [1, 3, 16, 300]) {
      const data = new Uint8Array(size);
      expect(sameBytesBack(msgpack, outsidePack.encode(new outsidePack.ExtData(5, data)))).toEqual({ type: 5, data });
    }
  });

  test("RESP", () => {
    const { value } = sameBytesBack(resp, SAMPLES.resp);
    expect(value.map((item) => item.value)).toEqual(["OK", "ERR no", -12n, text("a\r\nb"), null, []]);
    expect(byteByByte(resp, concat(SAMPLES.resp, SAMPLES.resp))).toHaveLength(2);
    expect(() => encode(resp, { tag: "+", value: "a\r\n+b" })).toThrow("without the delimiter");
  });

  test("HDLC on a damaged line", () => {
    // The catalogue's check value for this CRC, over "123456789", is 0x906e.
    const digits = concat("~123456789", fromHex("6e90"), "~");
    const known = sameBytesBack(hdlcFrame, digits);
    expect(known).toEqual({ address: 0x31, control: 0x32, data: text("3456789") });
    const awkward = { address: 0xff, control: 3, data: fromHex("7e7d00") };
    expect(toHex(encode(hdlcFrame, awkward))).toMatch(/^7eff7d237d5e7d5d7d20/);

    const aborted = fromHex("7e ff 7d 7e");
    const line = concat(
      "noise",
      digits,
      digits.with(4, 0),
      aborted,
      encode(hdlcFrame, awkward),
      digits.subarray(1),
      "~12",
    );
    const skipped = [];
    const frames = byteByByte(hdlcFrame, line, { resync: { onSkip: ({ length }) => skipped.push(length) } });
    expect(frames).toEqual([known, awkward, known]);
    expect(skipped).toEqual([5, 17, 3]);
  });

  test.each([
    [SAMPLES.sps, 1920, 1080],
    [fromHex("6764001facd9405005bb0110000003001000000303c0f1831960"), 1280, 720],
    [fromHex("6742000af841a2"), 128, 96],
  ])("H.264 parameter set %#", (bytes, width, height) => {
    expect(pictureSize(sameBytesBack(sps, bytes))).toEqual({ width, height });
  });
});
