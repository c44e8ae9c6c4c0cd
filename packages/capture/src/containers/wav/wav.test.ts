import { appendFileSync, truncateSync } from "node:fs";
import { formats } from "@bin/dsp";
import { describe, expect, test } from "vitest";
import { kiwiWav } from "../../../../../testing/packers.js";
import { ramp, workshop } from "../../workshop.fixture.js";
import { wavHeader } from "./write.js";

// Built by hand, so that the grammars are checked against something other than themselves.
const le = (bytes, ...values) =>
  Buffer.from(values.flatMap((value) => Array.from({ length: bytes }, (_, at) => Math.floor(value / 256 ** at) % 256)));
const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const chunk = (id, body, size = body.length) => join(id, le(4, size), body, Buffer.alloc(body.length % 2));
const fmt = ({ tag = 1, channels = 2, bits = 16, rate = 250_000, more = [] } = {}) => {
  const frame = (channels * bits) / 8;
  return chunk("fmt ", join(le(2, tag, channels), le(4, rate, rate * frame), le(2, frame, bits), more));
};
const extensible = (tag, bits, valid = bits) =>
  fmt({ tag: 0xfffe, bits, more: join(le(2, 22, valid), le(4, 3), le(2, tag), Buffer.alloc(14)) });
const riff = (...chunks) => chunk("RIFF", join("WAVE", ...chunks));
const long = (magic, size, ...chunks) =>
  join(magic, le(4, 0xffffffff), "WAVE", chunk("ds64", join(le(8, 0, size, size / 4), le(4, 0))), ...chunks);
const auxi = (frequency, size = 164) =>
  chunk(
    "auxi",
    join(le(2, 2023, 5, 1, 15, 7, 23, 59, 475), Buffer.alloc(16), le(4, frequency), Buffer.alloc(size - 36)),
  );

const samples = ramp.subarray(0, 480);
const data = (size) => chunk("data", samples, size);
const tags = join(chunk("LIST", join("INFOISFT", le(4, 3), "abc")), chunk("id3 ", Buffer.from("ID3")));
const warning = (text) => [expect.stringContaining(text)];

describe.for(["put", "putStream"])("by %s", (how) => {
  const open = (bytes) => {
    const shop = workshop();
    const name = shop[how]("x.wav", bytes);
    return { read: (options) => shop.read(name, options), info: () => shop.info(name) };
  };

  test.for([
    ["cu8", fmt({ bits: 8 })],
    ["cs16", fmt()],
    ["cs24", fmt({ bits: 24 })],
    ["cs32", fmt({ bits: 32 })],
    ["cf32", fmt({ tag: 3, bits: 32 })],
    ["cf64", fmt({ tag: 3, bits: 64 })],
    ["cs24", extensible(1, 24)],
    ["cs32", extensible(1, 32, 24)],
    ["cf32", extensible(3, 32)],
  ])("%s (%#)", async ([format, header]) => {
    expect(await open(riff(header, data())).read()).toEqual({ format, bytes: samples, warnings: [] });
  });

  test.for([
    ["unknown and odd chunks", riff(chunk("JUNK", ramp.subarray(0, 27)), fmt(), chunk("abcd", "x"), data())],
    ["an odd chunk with no pad", riff(fmt(), chunk("abcd", "x").subarray(0, 9), data())],
    ["tags after the data", riff(fmt(), data(), tags)],
    ["an ID3v1 tag", join(riff(fmt(), data()), "TAG".padEnd(128))],
    ["a wrong RIFF size", chunk("RIFF", join("WAVE", fmt(), data()), 444)],
    ["RF64", long("RF64", 480, fmt(), data(0xffffffff), tags)],
    ["BW64", long("BW64", 480, fmt(), data(0xffffffff))],
  ])("%s: only the samples", async ([, bytes]) => {
    expect(await open(bytes).read()).toMatchObject({ bytes: samples, warnings: [] });
    expect(await open(bytes).info()).toMatchObject({ samples: 120, sampleRate: 250_000, warnings: [] });
  });

  test.for([
    ["0", riff(fmt(), data(0)), "0 bytes"],
    ["0xFFFFFFFF", riff(fmt(), data(0xffffffff)), "0xffffffff"],
    ["sox's on a pipe", riff(fmt(), data(0x7ffff000)), "0x7ffff000"],
    ["0 in ds64", long("RF64", 0, fmt(), data(0xffffffff)), "placeholder"],
    ["more than there is", riff(fmt(), data(4000)), "cut short"],
  ])("a data size of %s: all the samples, and a warning", async ([, bytes, text]) => {
    expect(await open(bytes).read()).toMatchObject({ bytes: samples, warnings: warning(text) });
  });

  test("a data size of 0 before silence, or before samples that spell a chunk", async () => {
    for (const bytes of [Buffer.alloc(8000), join("abc>", Buffer.alloc(7996))]) {
      expect((await open(riff(fmt(), chunk("data", bytes, 0))).read()).bytes).toHaveLength(8000);
    }
  });

  test("an empty WAV's tags are not samples", async () => {
    await expect(open(riff(fmt(), chunk("data", ""), tags)).read()).rejects.toThrow("no whole sample");
  });

  test("padding is not samples, and only a stream has to wonder", async () => {
    expect(await open(join(riff(fmt(), data()), Buffer.alloc(512 * 1024))).read()).toMatchObject({
      bytes: samples,
      warnings: how === "put" ? [] : warning("wrapped past 4 GiB"),
    });
  });

  test("bytes past the counted samples that are no tag draw a warning", async () => {
    const { bytes, warnings } = await open(riff(fmt(), data(400))).read();
    expect([bytes, warnings.length]).toEqual([samples.subarray(0, 400), 1]);
  });

  test.for([
    ["with KiwiSDR's time stamps", kiwiWav([samples.subarray(0, 4), samples.subarray(4, 4), samples.subarray(4)])],
    [
      "that split a sample",
      riff(fmt(), chunk("data", samples.subarray(0, 3)), chunk("data", samples.subarray(3)), tags),
    ],
    ["after an empty one", riff(fmt(), chunk("data", ""), data())],
  ])("several data chunks %s are one run of samples", async ([, bytes]) => {
    expect(await open(bytes).read()).toMatchObject({ bytes: samples, warnings: [] });
    expect((await open(bytes).read({ start: 7 })).bytes).toEqual(samples.subarray(28));
    expect((await open(bytes).info()).samples).toBe(how === "put" ? 120 : null);
  });

  const kiwi = kiwiWav([0, 160, 320].map((at) => samples.subarray(at, at + 160)));
  test.for([
    ["cut between chunks", kiwi.subarray(0, -186), "cut short"],
    ["cut in a time stamp", kiwi.subarray(0, -172), "cut short"],
    [
      "with a damaged chunk name",
      Buffer.from(kiwi).fill("e", kiwi.lastIndexOf("data"), kiwi.lastIndexOf("data") + 1),
      "unknown chunk",
    ],
  ])("a KiwiSDR's file %s draws a warning", async ([, bytes, text]) => {
    expect(await open(bytes).read()).toMatchObject({ bytes: samples.subarray(0, 320), warnings: warning(text) });
  });

  test("there may be more data chunks than the limit on other chunks, and the last may be cut", {
    tags: "full",
  }, async () => {
    const { bytes, warnings } = await open(kiwiWav(Array(66_000).fill(samples.subarray(0, 8))).subarray(0, -4)).read();
    expect([bytes.length, warnings]).toEqual([66_000 * 8 - 4, warning("cut short")]);
  });

  test.for([
    ["samples after padding", join(Buffer.alloc(100_000), samples)],
    ["samples after tags and padding", join(tags, Buffer.alloc(100_000), samples)],
    ["samples after an ID3 tag", join("ID3\x03\0\0\0\0\0\x02ab", samples.subarray(2))],
    ["a tag that claims the rest", chunk("LIST", samples, 3e9)],
    ["a large unknown chunk", chunk("abcd", Buffer.alloc(100_000, "xy"))],
    ["samples in another format", join(fmt({ bits: 8 }), data())],
  ])("%s after the data: a warning", async ([, trailer]) => {
    const { bytes, warnings } = await open(join(riff(fmt(), data()), trailer)).read();
    expect([bytes, warnings]).toEqual([samples, [expect.stringMatching(/ignoring|not read/)]]);
  });

  test("`format` overrules an encoding that iq does not know", async () => {
    const read = await open(riff(fmt({ tag: 0x55 }), data())).read({ format: "cs8" });
    expect(read).toEqual({ format: "cs8", bytes: samples, warnings: warning("not PCM") });
  });

  const xml = (time) =>
    `<?xml version="1.0"?>\r\n<SDR-XML-Root xml:lang="EN"><Definition Folder="C:\\R&D" ${time} RadioCenterFreq="5800000000"/></SDR-XML-Root>\0`;
  test.for([
    [auxi(15_046_899), 15_046_899, "2023-05-15T07:23:59.475Z"],
    [auxi(0, 68), null, "2023-05-15T07:23:59.475Z"],
    [chunk("auxi", Buffer.from(xml('UTCSeconds="1579485024"'), "utf16le")), 5.8e9, "2020-01-20T01:50:24Z"],
    [chunk("auxi", Buffer.from(xml('CurrentTimeUTC="02-01-2020 01:50:24"'))), 5.8e9, "2020-01-02T01:50:24Z"],
  ])("auxi %#", async ([metadata, centerFrequency, startTime]) => {
    const report = await open(riff(fmt(), metadata, data())).info();
    expect(report).toMatchObject({ centerFrequency, startTime, warnings: [] });
  });

  test("a damaged auxi costs only its facts", async () => {
    const { bytes, warnings } = await open(riff(fmt(), chunk("auxi", "<SDR-XML-Root><Defin"), data())).read();
    expect([bytes, warnings]).toEqual([samples, warning("auxi")]);
  });

  test("mono is described, and is not I/Q", async () => {
    const mono = open(riff(fmt({ channels: 1 }), data()));
    expect(await mono.info()).toMatchObject({ format: "s16", isIq: false, channels: 1, samples: 240 });
    await expect(mono.read()).rejects.toThrow("a mono WAV, not I/Q");
    expect(await mono.read({ format: "cs16" })).toMatchObject({ bytes: samples, warnings: warning("mono") });
  });

  test.for([
    ["the limit is 128.0 MiB", riff(fmt(), chunk("LIST", "", 3e9), data())],
    ["the limit is 1.0 MiB", riff(fmt(), chunk("auxi", "", 2e6), data())],
    ["no fmt chunk", riff(data())],
    ["not PCM or float", riff(fmt({ tag: 0x55 }), data())],
    ["no channels", riff(fmt({ channels: 0 }), data())],
    ["16-bit float", riff(fmt({ tag: 3 }), data())],
    ["cut short", riff(fmt(), data()).subarray(0, 30)],
    ["no chunk starts at byte 36", riff(fmt(), Buffer.alloc(64))],
  ])("refused: %s", ([message, bytes]) => expect(open(bytes).read()).rejects.toThrow(message));
});

test("in a file, chunks after the data are read, and found even with no size", async () => {
  const { put, read, info } = workshop();
  expect((await info(put("a.wav", riff(fmt(), data(), auxi(7e6))))).centerFrequency).toBe(7e6);
  for (const size of [0, 0xffffffff]) {
    expect((await read(put("b.wav", riff(fmt(), data(size), tags)))).bytes).toEqual(samples);
  }
});

test.for([
  ["nothing", Buffer.alloc(0)],
  ["tags", tags],
])("a size that has wrapped, with %s after the data, gives all the samples", async ([, trailer]) => {
  const { put, path, read, info } = workshop();
  put("x.wav", riff(fmt(), chunk("data", "", 960)));
  truncateSync(path("x.wav"), 44 + 2 ** 33 + 480);
  appendFileSync(path("x.wav"), join(samples, trailer));
  expect(await info("x.wav")).toMatchObject({ samples: 2 ** 31 + 240, warnings: warning("wrapped") });
  expect((await read("x.wav", { start: 2 ** 31 + 120 })).bytes).toEqual(samples);
});

test("8-bit WAV, and float at byte 44, give the floats that the raw bytes do", async () => {
  const { put, get, convert } = workshop();
  await convert(put("raw.cu8", ramp), "raw.cf32");
  await convert(put("bytes.wav", riff(fmt({ bits: 8 }), chunk("data", ramp))), "bytes.cf32");
  await convert(put("float.wav", riff(fmt({ tag: 3, bits: 32 }), chunk("data", get("raw.cf32")))), "float.cf32");
  expect([get("bytes.cf32"), get("float.cf32")]).toEqual([get("raw.cf32"), get("raw.cf32")]);
});

describe("a flag, a header and a name", () => {
  const bytes = riff(fmt(), auxi(15_046_899), data());

  test.for([
    ["HDSDR_20230515_072359Z_15047kHz_RF.wav", undefined],
    ["x_15046kHz_250k.wav", undefined],
    ["take_250kHz.wav", undefined],
    ["x_15049kHz.wav", "15.049 MHz"],
    ["x_240k.wav", "240 kS/s"],
    ["x_20230515_092359Z.wav", "09:23:59"],
    ["x.cu8", "cu8"],
  ])("%s", async ([name, wrong]) => {
    const { put, info } = workshop();
    expect(await info(put(name, bytes))).toMatchObject({
      centerFrequency: 15_046_899,
      sampleRate: 250_000,
      warnings: wrong ? warning(wrong) : [],
    });
  });

  test.for([
    ["rec.2023-05-15T07_23_59_475.wav", "07:23:59.475"],
    ["rec.2023-05-15T05_23_59_470.wav", "05:23:59.475"],
    ["rec_2023-05-15T01_38_59_475.wav", "01:38:59.475"],
    ["rec_2023-05-15T01_30_00_000.wav", "07:23:59.475"],
  ])("SDRangel's %s tells the chunk's time zone, if they differ by one", async ([name, time]) => {
    const { put, info } = workshop();
    expect(await info(put(name, bytes))).toMatchObject({ startTime: `2023-05-15T${time}Z`, warnings: [] });
  });

  test("a flag wins, and settles the dispute", async () => {
    const { put, info } = workshop();
    expect(await info(put("x_7M.wav", bytes), { centerFrequency: 1e6 })).toMatchObject({
      centerFrequency: 1e6,
      origins: { centerFrequency: "option", sampleRate: "header" },
      warnings: [],
    });
  });
});

describe("writing", () => {
  test.for([433_920_000, 2 ** 32, 10.4895e9])("%d Hz and the time come back", async (freq) => {
    const { put, info, convert } = workshop();
    await convert(put("x_20240102_030405.678Z.cu8", ramp), "x.wav", { centerFrequency: freq, sampleRate: 2e9 });
    expect(await info("x.wav")).toMatchObject({
      centerFrequency: freq,
      sampleRate: 2e9,
      startTime: "2024-01-02T03:04:05.678Z",
      warnings: [],
    });
  });

  test("with no metadata, it is the plain 44-byte form", async () => {
    const { put, get, convert } = workshop();
    await convert(put("x_250k.cs16", samples), "x.wav");
    expect(get("x.wav")).toEqual(riff(fmt(), data()));
  });

  test.for(["cu8", "cs16", "cs24", "cs32", "cf32", "cf64"])(
    "a reader that assumes 44 bytes is in step with %s",
    async (to) => {
      const shop = workshop();
      const frame = formats[to].valueBytes * 2;
      for (const how of ["put", "putStream"]) {
        for (const freq of [undefined, 1e8, 5.8e9]) {
          await shop.convert(shop[how]("x_250k.cu8", ramp), "x.wav", { to, centerFrequency: freq, force: true });
          const bytes = shop.get("x.wav");
          expect([bytes.indexOf("fmt "), bytes.readUInt32LE(24), bytes.readUInt32LE(4)]).toEqual([
            12,
            250e3,
            bytes.length - 8,
          ]);
          expect((bytes.length - 256 * frame - 44) % frame).toBe(0);
          expect(await shop.info("x.wav")).toMatchObject({ samples: 256, warnings: [] });
        }
      }
    },
  );

  test("rates and formats that WAV cannot hold", async () => {
    const { put, info, convert } = workshop();
    put("x.cs8", ramp);
    await expect(convert("x.cs8", "x.wav")).rejects.toThrow("`sampleRate`");
    await expect(convert("x.cs8", "x.wav", { sampleRate: 5e9 })).rejects.toThrow("cannot hold 5 GS/s");
    await expect(convert("x.cs8", "x.wav", { sampleRate: 0.25 })).rejects.toThrow("cannot hold");
    await expect(convert("x.cs8", "x.wav", { sampleRate: 1e6, to: "cs8" })).rejects.toThrow("cannot hold cs8");
    expect(await convert("x.cs8", "x.wav", { sampleRate: 1e6 / 3 })).toEqual(warning("written as 333333"));
    expect(await info("x.wav")).toMatchObject({ format: "cf32", sampleRate: 333_333 });
  });

  test.for([
    ["RIFF", 2 ** 30 - 100],
    ["RF64", 2 ** 30 - 10],
    ["RF64", 2 ** 31 + 5],
  ])("the header is %s for %d samples, in the room that was kept", async ([magic, count]) => {
    const { put, path, info } = workshop();
    const plan = { format: formats.cs16, sampleRate: 1e6, centerFrequency: 1e8, roomForLongSizes: true };
    const header = Buffer.from(wavHeader(plan, count));
    expect([header.toString("latin1", 0, 4), header.length]).toEqual([magic, wavHeader(plan, undefined).length]);
    truncateSync(path(put("x.wav", header)), header.length + count * 4);
    expect(await info("x.wav")).toMatchObject({ samples: count, centerFrequency: 1e8, warnings: [] });
  });
});
