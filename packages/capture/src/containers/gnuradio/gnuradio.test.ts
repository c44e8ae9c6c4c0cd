import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { ramp, workshop } from "../../workshop.fixture.js";

const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const number = (tag, size, write) => (value) => {
  const bytes = Buffer.alloc(1 + size, tag);
  bytes[write](value, 1);
  return bytes;
};
const i32 = number(3, 4, "writeInt32BE");
const f64 = number(4, 8, "writeDoubleBE");
const u64 = (value) => number(11, 8, "writeBigUInt64BE")(BigInt(value));
const dictionary = (entries, cell) =>
  join(...entries.flatMap(([key, value]) => [[cell, 7, 2, 0, key.length], key, value]), [6]);

function header({
  bytes,
  time = [0, 0],
  frequency = 1e8,
  rate = 1000,
  type = 5,
  complex = true,
  reversed,
  cell = 9,
  length,
}) {
  const extras = dictionary(
    [
      ["rx_freq", f64(frequency)],
      ["taps", join([10, 0, 0, 0, 0, 2, 1, 0, 7, 9])],
    ],
    cell,
  );
  const entries = Object.entries({
    strt: u64(length ?? 149 + extras.length),
    bytes: u64(bytes),
    cplx: [complex ? 0 : 1],
    type: i32(type),
    size: i32(8),
    rx_time: join([12, 0, 0, 0, 2], u64(time[0]), f64(time[1])),
    rx_rate: f64(rate),
    version: i32(0),
  });
  return join(dictionary(reversed ? entries.toReversed() : entries, cell), extras);
}

const [first, second] = [ramp.subarray(0, 200), ramp.subarray(200)];
const inline = (a, b) => join(header({ bytes: 200, ...a }), first, header({ bytes: 312, ...b }), second);
const warning = (text) => [expect.stringContaining(text)];

describe.for(["put", "putStream"])("inline, by %s", (how) => {
  const read = (bytes, options) => {
    const shop = workshop();
    return shop.read(shop[how]("x.dat", bytes), options);
  };

  test.for([
    ["plain", inline(), []],
    ["keys in another order", inline({ reversed: true }), []],
    ["from GNU Radio 3.8", inline({ cell: 7 }, { cell: 7 }), []],
    ["empty segments", join(header({ bytes: 0 }), inline(), header({ bytes: 0 })), []],
    ["bytes 0 in the last header", inline({}, { bytes: 0 }), warning("says 0 bytes")],
    ["bytes 0 in every header", inline({ bytes: 0 }, { bytes: 0 }), warning("says 0 bytes")],
    ["cut inside the samples", inline({}, { bytes: 800 }), warning("cut short")],
    ["cut inside a header", join(inline(), header({ bytes: 8 }).subarray(0, 60)), warning("last header is cut short")],
    ["a change of rate", inline({}, { rate: 2000 }), warning("rate changes to 2 kS/s at sample 25")],
  ])("%s: all the samples", async ([, bytes, warnings]) => {
    expect(await read(bytes)).toEqual({ bytes: ramp, format: "cf32", warnings });
  });

  test.for([65_528, 65_536, 200_000])("a header after %d uncounted bytes is found", async (size) => {
    const { bytes } = await read(join(header({ bytes: 0 }), Buffer.alloc(size, 1), inline()));
    expect(bytes.equals(join(Buffer.alloc(size, 1), ramp))).toBe(true);
  });

  test("a range crosses headers", async () => {
    expect((await read(inline(), { start: 30 })).bytes).toEqual(ramp.subarray(240));
  });

  test.for([
    ["the limit is 1.0 MiB", inline({ length: 5e9 })],
    ["not I/Q", inline({ complex: false }, { complex: false })],
    ["format changes at sample 25", inline({}, { type: 1 })],
    ["header is cut short", inline().subarray(0, 100)],
  ])("refused: %s", ([message, bytes]) => expect(read(bytes)).rejects.toThrow(message));
});

test("the start time is kept to the nanosecond, and retunes and gaps become captures", async () => {
  const { put, json, info, convert } = workshop();
  const segment = (fraction, frequency) => join(header({ bytes: 200, time: [1574265869, fraction], frequency }), first);
  const start = 0.9411768823529413;
  put("x.dat", join(segment(start), segment(start + 0.025), segment(start + 0.025, 2e8), segment(5.5, 2e8)));
  expect((await info("x.dat")).startTime).toBe("2019-11-20T16:04:29.941176882Z");
  await convert("x.dat", "x.sigmf-meta");
  expect(json("x.sigmf-meta").captures.map(Object.values)).toEqual([
    [0, 1e8, "2019-11-20T16:04:29.941176882Z"],
    [50, 2e8, "2019-11-20T16:04:29.991176882Z"],
    [75, 2e8, "2019-11-20T16:04:34.500Z"],
  ]);
});

test.for([312, 0])("detached, by either name, with %d bytes in the last header", async (bytes) => {
  const { put, read, convert } = workshop();
  const names = [put("x.dat", ramp), put("x.dat.hdr", join(header({ bytes: 200 }), header({ bytes })))];
  for (const name of names) {
    expect(await read(name)).toEqual({ bytes: ramp, format: "cf32", warnings: bytes ? [] : warning("0 bytes") });
    for (const output of names) await expect(convert(name, output, { force: true })).rejects.toThrow("is the input");
  }
});

test("another program's .hdr is left alone", async () => {
  const { put, info } = workshop();
  put("x.cu8.hdr", "ENVI\nsamples = 256\n");
  expect((await info(put("x.cu8", ramp))).container).toBe("raw");
});

const FLOWGRAPH = `
import pmt
from gnuradio import blocks, gr
def tag(offset, key, value): return gr.tag_utils.python_to_tag((offset, pmt.intern(key), value, pmt.PMT_F))
tags = [tag(0, "taps", pmt.init_f32vector(2, [1, 2])), tag(0, "iq", pmt.init_c32vector(1, [1j])),
        tag(0, "rx_time", pmt.make_tuple(pmt.from_uint64(1574265869), pmt.from_double(0.25))),
        tag(0, "rx_freq", pmt.from_double(1e8)), tag(130, "rx_freq", pmt.from_double(2e8))]
for name, detached in ("inline", False), ("detached", True):
    top = gr.top_block()
    sink = blocks.file_meta_sink(8, name, 1000, 1, blocks.GR_FILE_FLOAT, True, 100, pmt.make_dict(), detached)
    top.connect(blocks.vector_source_c([n - 1j * n for n in range(300)], False, 1, tags), sink)
    top.run()
    sink.close()
`;

const hasGnuRadio = spawnSync("/usr/bin/python3", ["-c", "import gnuradio"]).status === 0;

test.skipIf(!hasGnuRadio)("GNU Radio's own files, with tags", async () => {
  const { folder, read, info } = workshop();
  expect(spawnSync("/usr/bin/python3", ["-c", FLOWGRAPH], { cwd: folder }).status).toBe(0);
  const floats = Float32Array.from({ length: 600 }, (_, index) => (index & 1 ? 0 - (index >> 1) : index >> 1));
  for (const name of ["inline", "detached"]) {
    expect(await read(name)).toMatchObject({ bytes: Buffer.from(floats.buffer), warnings: [] });
    expect((await info(name)).captures).toEqual([
      { start: 0, centerFrequency: 1e8, startTime: "2019-11-20T16:04:29.250Z" },
      { start: 130, centerFrequency: 2e8, startTime: "2019-11-20T16:04:29.380Z" },
    ]);
  }
});
