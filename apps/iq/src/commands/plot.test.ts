import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { noise, tone } from "../../../../packages/dsp/src/filters/signals.fixture.js";
import { installed, sample, sandbox } from "../../../../testing/run-iq.js";

const words = (svg) => [...svg.matchAll(/<text[^>]*>([^<]*)</g)].map((match) => match[1]);
const panels = (svg) => [...svg.matchAll(/<g id="([a-z]+)">/g)].map((match) => match[1]);

/** The spectrogram's brightest pixel, as shares of the way across and up. */
function brightest(svg) {
  const { width, height, data } = PNG.sync.read(Buffer.from(/base64,([^"]*)/.exec(svg)[1], "base64"));
  let best = 0;
  for (let at = 0; at < data.length; at += 4) if (data[at + 1] > data[best + 1]) best = at;
  return { across: ((best / 4) % width) / width, up: 1 - best / 4 / width / height, green: data[best + 1] };
}

test("the sheet has five panels with real axes, and the PNG shows the same spectrogram", () => {
  const { iq, path } = sandbox();
  for (const name of ["x.svg", "x.png"]) expect(iq(["plot", sample, name]).status).toBe(0);
  const svg = readFileSync(path("x.svg"), "utf8");
  expect(panels(svg)).toEqual(["spectrogram", "power", "spectrum", "constellation", "histogram"]);
  expect(words(svg)).toEqual(expect.arrayContaining(["Frequency (MHz)", "433.90", "Time (s)", "0.50", "Level (dBFS)"]));

  const sheet = PNG.sync.read(readFileSync(path("x.png")));
  const [, x, y, data] = /<image x="(\d+)" y="(\d+)"[^>]*base64,([^"]*)/.exec(svg);
  const image = PNG.sync.read(Buffer.from(data, "base64"));
  const start = 4 * (Number(y) * sheet.width + Number(x));
  expect([sheet.width, sheet.height]).toEqual([1400, 1100]);
  expect(sheet.data.subarray(start, start + 4 * image.width).equals(image.data.subarray(0, 4 * image.width))).toBe(
    true,
  );
  // The heading is painted with no font installed.
  expect(sheet.data.subarray(4 * 30 * sheet.width, 4 * 31 * sheet.width)).toContain(0xee);
});

test.each(["spectrogram", "spectrum", "power", "constellation", "histogram"])(
  "--kind %s is that panel alone",
  (kind) => {
    const { iq, path } = sandbox();
    iq(["plot", sample, "x.svg", "--kind", kind, "--size", "400x300"]);
    expect(panels(readFileSync(path("x.svg"), "utf8"))).toEqual([kind]);
  },
);

test("a burst of a ten-thousandth of a piped capture is the brightest thing, in the right place", {
  tags: "full",
}, () => {
  const { shell, path } = sandbox();
  const generate = "iq generate - --to cu8 --rate 1M --length 10s --noise -30 --burst 250k:-25:8s:1ms";
  expect(shell(`${generate} | iq plot - x.svg --kind spectrogram --rate 1M`).status).toBe(0);
  const { across, up, green } = brightest(readFileSync(path("x.svg"), "utf8"));
  expect(across).toBeCloseTo(0.8, 2);
  expect(up).toBeCloseTo(0.75, 2);
  expect(green).toBeGreaterThan(100);
});

test("names and labels stay text, and annotations are drawn where they lie", () => {
  const { iq, shell, path } = sandbox();
  const annotation = {
    "core:sample_start": 5000,
    "core:sample_count": 2500,
    "core:label": "</text><script>\u0000\ud800&",
  };
  const meta = {
    global: { "core:datatype": "cf32_le", "core:version": "1.2.6" },
    captures: [],
    annotations: [annotation],
  };
  writeFileSync(path("<b>&.sigmf-data"), noise(10_000, 0.01));
  writeFileSync(path("<b>&.sigmf-meta"), JSON.stringify(meta));
  expect(iq(["plot", "<b>&.sigmf-meta", "x.svg"]).status).toBe(0);
  const svg = readFileSync(path("x.svg"), "utf8");
  expect(words(svg)).toEqual(
    expect.arrayContaining(["&lt;b&gt;&amp;.sigmf-meta", "&lt;/text&gt;&lt;script&gt;\\u0000\ufffd&amp;"]),
  );
  if (installed("python3")) expect(shell(`python3 -c "import xml.dom.minidom as x; x.parse('x.svg')"`).status).toBe(0);

  const [x, width] = /<image x="(\d+)" y="\d+" width="(\d+)"/.exec(svg).slice(1).map(Number);
  const edges = /<path d="M([\d.]+) [\d.]+L([\d.]+)[^>]*><title>/.exec(svg).slice(1);
  expect(edges.map((edge) => (edge - x) / width)).toEqual([expect.closeTo(0.5, 2), expect.closeTo(0.75, 2)]);
});

test("the time axis counts from the start of the input", () => {
  const { iq, path } = sandbox();
  iq(["plot", sample, "x.svg", "--kind", "power", "--start", "100000", "--length", "0.1s", "--resample", "50k"]);
  expect(words(readFileSync(path("x.svg"), "utf8"))).toEqual(expect.arrayContaining(["0.40", "0.50"]));
});

test.each([
  ["one sample", tone(1, 0)],
  ["silence", new Float32Array(5000)],
  ["a NaN", noise(5000, 1).fill(Number.NaN, 77, 78)],
  ["huge values", noise(5000, 1e20)],
  ["one value near the largest float", noise(5000, 1).fill(3e38, 77, 78)],
  ["tiny values", noise(5000, 1e-25)],
])("%s can be drawn", (_, samples) => {
  const { iq, path } = sandbox();
  writeFileSync(path("x.cf32"), samples);
  expect(iq(["plot", "x.cf32", "x.svg"]).status).toBe(0);
  expect(readFileSync(path("x.svg"), "utf8").replace(/base64,[^"]*/g, "")).not.toMatch(/NaN|Infinity|undefined/);
});

test.each([
  ["x.jpg", ".png or .svg"],
  ["x.png --kind waterfall", "spectrogram"],
  ["x.png --size 99999x99999", "such as 1600x900"],
  ["x.png --size 500x400", "--kind"],
])("%s is bad usage", (args, message) => {
  const { iq, path } = sandbox();
  expect(iq(["plot", sample, ...args.split(" ")])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
  expect(existsSync(path("x.png"))).toBe(false);
});

test("crowded labels take three rows and no more, and an annotation with no length runs to the end", () => {
  const { iq, path } = sandbox();
  const annotations = [0, 1, 2, 3].map((index) => ({ "core:sample_start": 5000, "core:label": `mark${index}` }));
  const global = { "core:datatype": "cf32_le", "core:version": "1.2.6" };
  writeFileSync(path("x.sigmf-data"), noise(10_000, 0.01));
  writeFileSync(path("x.sigmf-meta"), JSON.stringify({ global, captures: [], annotations }));
  expect(iq(["plot", "x.sigmf-meta", "x.svg", "--kind", "spectrogram"]).status).toBe(0);
  const svg = readFileSync(path("x.svg"), "utf8");
  expect(words(svg).filter((word) => word.startsWith("mark"))).toEqual(["mark0", "mark1", "mark2"]);
  const [x, width] = /<image x="(\d+)" y="\d+" width="(\d+)"/.exec(svg).slice(1).map(Number);
  const edges = /<path d="M([\d.]+) [\d.]+L([\d.]+)[^>]*><title>/.exec(svg).slice(1);
  expect(edges.map((edge) => (edge - x) / width)).toEqual([expect.closeTo(0.5, 2), expect.closeTo(1, 2)]);
});
