import { describe, expect, test } from "vitest";
import { addAt, noise, sameBits } from "../filters/signals.fixture.js";
import { demodulate } from "./demodulate.js";
import { am, carrier, fm, listen, measureTone, multiplex, onAir, peak, side, sine } from "./radio.fixture.js";

const decibels = (ratio) => 20 * Math.log10(ratio);
const silence = () => 0;

/** A 1 kHz tone in each mode, from a carrier at some offset and of some size. */
const STATIONS = {
  wbfm: (offset, size?, tone = 1000) => fm(offset, 75e3, sine(tone), size),
  nbfm: (offset, size?, tone = 1000) => fm(offset, 2500, sine(tone), size),
  am: (offset, size?, tone = 1000) => am(offset, 0.8, sine(tone), size),
  usb: (offset, size?, tone = 1000) => carrier(offset + tone, size),
  lsb: (offset, size?, tone = 1000) => carrier(offset - tone, size),
};
const MODES = Object.keys(STATIONS);
const rateFor = (mode) => (mode === "wbfm" ? 300e3 : 50e3);

describe("a tone has 40 dB SINAD between two equally strong neighbours", () => {
  test.each([
    ["wbfm", 200e3, 1_024_000],
    ["nbfm", 12.5e3, 250e3],
    ["nbfm", 25e3, 96_001],
    ["am", 8333, 44_100],
    ["am", 10e3, 250e3],
    ["usb", 3e3, 48e3],
    ["lsb", 3e3, 250e3],
  ])("%s, %d Hz apart, at %d S/s", async (mode, spacing, rate) => {
    const station = STATIONS[mode];
    const band = onAir(rate, 0.26, station(0), station(spacing, 0.2, 1700), station(-spacing, 0.2, 400));
    expect(measureTone(await listen(band, rate, { mode }), 1000).sinad).toBeGreaterThan(40);
  });

  test("am whose neighbours' sound reaches the edge of its channel", async () => {
    const band = onAir(50e3, 0.26, STATIONS.am(0), STATIONS.am(9e3, 0.2, 4500), STATIONS.am(-9e3, 0.2, 4400));
    expect(measureTone(await listen(band, 50e3, { mode: "am" }), 1000).sinad).toBeGreaterThan(40);
  });

  test("nbfm with 5 kHz of deviation", async () => {
    const band = onAir(100e3, 0.26, fm(0, 5000, sine(1000)), fm(25e3, 5000, sine(1700)));
    expect(measureTone(await listen(band, 100e3, { mode: "nbfm" }), 1000).sinad).toBeGreaterThan(40);
  });
});

test.each([300, 1000, 2700])(
  "the other sideband is 40 dB down at %d Hz, even with nothing else to hear",
  async (hertz) => {
    for (const [sign, mode, other] of [
      [1, "usb", "lsb"],
      [-1, "lsb", "usb"],
    ]) {
      const band = onAir(48e3, 0.26, carrier(sign * hertz));
      const wanted = measureTone(await listen(band, 48e3, { mode }), hertz).size;
      const leaked = measureTone(await listen(band, 48e3, { mode: other }), hertz).size;
      expect(decibels(wanted / leaked)).toBeGreaterThan(40);
    }
  },
);

describe("stereo", () => {
  const stereo = { mode: "wbfm", stereo: true };

  test.each([
    [50, 19_000],
    [1000, 19_004],
    [14_000, 18_998],
  ])("keeps left and right 30 dB apart at %d Hz, with the pilot at %d Hz", async (hertz, pilot) => {
    for (const channel of [0, 1]) {
      const sides = channel === 0 ? [sine(hertz), silence] : [silence, sine(hertz)];
      const audio = await listen(onAir(1e6, 0.23, fm(2000, 75e3, multiplex(...sides, pilot))), 1e6, stereo);
      const [wanted, other] = [channel, 1 - channel].map((index) => measureTone(side(audio, index), hertz).size);
      expect(decibels(wanted / other)).toBeGreaterThan(30);
    }
  });

  test("is the mono sound on both sides if there is no pilot, and says so", async () => {
    const warnings = [];
    const band = addAt(onAir(300e3, 0.26, STATIONS.wbfm(0)), 0, noise(78_000, 1e-4));
    const audio = await listen(band, 300e3, { ...stereo, onWarning: ({ message }) => warnings.push(message) });
    expect(sameBits(side(audio, 0), side(audio, 1))).toBe(true);
    expect(measureTone(side(audio, 0), 1000).sinad).toBeGreaterThan(40);
    expect(warnings).toEqual([expect.stringContaining("no stereo pilot")]);
  });
});

test.each([
  [undefined, 75e-6],
  ["50us", 50e-6],
  ["off", 0],
])("de-emphasis %s follows a resistor and a capacitor", async (deemphasis, timeConstant) => {
  for (const hertz of [400, 3000, 14_000]) {
    const audio = await listen(onAir(300e3, 0.22, fm(0, 30e3, sine(hertz))), 300e3, { mode: "wbfm", deemphasis });
    const expected = (0.7 * (30 / 75)) / Math.hypot(1, 2 * Math.PI * hertz * timeConstant);
    expect(Math.abs(decibels(measureTone(audio, hertz).size / expected))).toBeLessThan(0.15);
  }
});

test("a narrower bandwidth shuts out a closer neighbour", async () => {
  const band = onAir(50e3, 0.26, STATIONS.am(0), carrier(3000, 0.05));
  expect(measureTone(await listen(band, 50e3, { mode: "am" }), 1000).sinad).toBeLessThan(20);
  expect(measureTone(await listen(band, 50e3, { mode: "am", bandwidth: 5000 }), 1000).sinad).toBeGreaterThan(40);
});

describe("am", () => {
  test.each([undefined, -40])(
    "has no thump when the carrier starts or stops, with the squelch at %s",
    async (squelch) => {
      const call = (seconds) => am(0, 0.5, sine(1000), seconds > 0.2 && seconds < 0.5 ? 0.2 : 0)(seconds);
      const band = addAt(onAir(24e3, 0.8, call), 0, noise(19_200, 1e-6));
      const audio = await listen(band, 24e3, { mode: "am", audioRate: 8000, squelch });
      // Over 20 ms, the tone and the noise add up to little, and a thump to about 0.5.
      for (let at = 0; at < audio.length; at += 80) {
        const mean = audio.subarray(at, at + 160).reduce((sum, value) => sum + value) / 160;
        expect(Math.abs(mean), `at ${at / 8} ms`).toBeLessThan(0.2);
      }
      // The first word is not muted for it.
      expect(peak(audio.subarray(1640, 1680))).toBeGreaterThan(0.25);
    },
  );

  test("does not take a loud bass note for a carrier that comes and goes", async () => {
    const audio = await listen(onAir(24e3, 0.26, am(0, 1, sine(60))), 24e3, { mode: "am" });
    expect(measureTone(audio, 60).size).toBeCloseTo(0.7, 1);
    expect(measureTone(audio, 60).sinad).toBeGreaterThan(35);
  });
});

describe.each(MODES)("%s", (mode) => {
  const rate = rateFor(mode);
  const options = { mode, stereo: mode === "wbfm", squelch: -60 };

  test("has a sensible level, whether weak, strong or mistuned", async () => {
    const mistuned = { wbfm: 15e3, nbfm: 2000, am: 1000 }[mode] ?? 0;
    for (const [offset, size] of [
      [0, 1e-5],
      [0, 100],
      [mistuned, 0.2],
    ]) {
      const audio = await listen(onAir(rate, 0.26, STATIONS[mode](offset, size)), rate, { mode });
      expect(measureTone(audio, 1000).size).toBeGreaterThan(0.3);
      expect(measureTone(audio, 1000).sinad).toBeGreaterThan(40);
      expect(peak(audio)).toBeLessThan(0.96);
    }
  });

  test("gives the same bits for any chunking, and does not clip on noise or a sudden signal", async () => {
    const band = addAt(noise(rate * 0.15, 1e-5), rate * 0.05, onAir(rate, 0.05, STATIONS[mode](0, 1)));
    const whole = await listen(band, rate, options);
    expect(peak(whole)).toBeGreaterThan(0.3);
    expect(peak(whole)).toBeLessThan(0.96);
    expect(sameBits(await listen(band, rate, options, [1, 7, 333, 2, 4097]), whole)).toBe(true);
  });

  test("lasts exactly as long as the capture", async () => {
    for (const [samples, inputRate, audioRate] of [
      [0, 250e3, 48e3],
      [1, 2.4e6, 48e3],
      [1001, 250e3, 22_050],
      [30_001, 1_234_567.5, 8000],
      [700, 8000, 192e3],
    ]) {
      const audio = await listen(noise(samples, 0.1), inputRate, { mode, audioRate });
      expect(audio.length).toBe(Math.ceil((samples * audioRate) / inputRate));
    }
  });

  test("has no delay, and is flushed at the end", async () => {
    const late = (seconds) => (seconds < 0.19 ? 0 : sine(1000)(seconds));
    const station = { wbfm: fm(0, 50e3, late), nbfm: fm(0, 2500, late), am: am(0, 0.8, late) }[mode];
    const keyed = (seconds) => [seconds < 0.19 ? 0 : 0.2, mode === "usb" ? 1000 : -1000];
    const audio = await listen(onAir(rate, 0.2, station ?? keyed), rate, { mode });
    const onset = audio.findIndex((value, at) => at > 4800 && Math.abs(value) > 0.25);
    // A sideband filter rings ahead of a sudden tone, and the gain is still high from the silence.
    expect(Math.abs(onset / 48e3 - 0.19)).toBeLessThan(station ? 0.0005 : 0.02);
    expect(peak(audio.subarray(-96))).toBeGreaterThan(0.25);
  });

  test("recovers from silence and from values that are not finite or are huge", async () => {
    const band = onAir(rate, 0.26, STATIONS[mode](0));
    const undamaged = measureTone(await listen(band, rate, { mode }), 1000).size;
    band.fill(0, 0, 200).set([NaN, 1, Infinity, 0], 300);
    const warnings = [];
    const audio = await listen(band, rate, { mode, onWarning: ({ code }) => warnings.push(code) });
    expect(measureTone(audio, 1000).size).toBeCloseTo(undamaged, 1);
    expect(warnings).toEqual(["non-finite"]);
    expect(peak(await listen(band.fill(3e38, 400, 4000), rate, options))).toBeLessThan(0.96);
    expect(peak(await listen(band.fill(0), rate, { mode }))).toBe(0);
  });

  test("the squelch goes by the power in the channel alone", async () => {
    const talker = (seconds) => STATIONS[mode](0, seconds > 0.1 && seconds < 0.2 ? 0.01 : 0)(seconds);
    const neighbour = carrier({ wbfm: 140e3, usb: -1000, lsb: 1000 }[mode] ?? 20e3, 0.5);
    const faded = (seconds) => [
      neighbour(seconds)[0] * Math.min(seconds / 0.05, (0.8 - seconds) / 0.05, 1),
      neighbour(0)[1],
    ];
    const band = addAt(onAir(rate, 0.8, talker, faded), 0, noise(rate * 0.8, 1e-7));
    const audio = await listen(band, rate, { mode, squelch: -43, audioRate: 8000 });
    expect(peak(audio.subarray(0, 700))).toBe(0);
    expect(peak(audio.subarray(900, 1000))).toBeGreaterThan(0.1);
    expect(peak(audio.subarray(mode.endsWith("sb") ? 5800 : 1750))).toBe(0);

    const warnings = [];
    expect(peak(await listen(band, rate, { mode, squelch: -37, onWarning: (it) => warnings.push(it.message) }))).toBe(
      0,
    );
    expect(warnings).toEqual([expect.stringMatching(/never reached `squelch`; its most was -(3[89]|40)\.\d dBFS/)]);
  });
});

test("refuses what it cannot do, and leaves the stream unread", () => {
  const iq = (sampleRate) => ({ sampleRate, async *[Symbol.asyncIterator]() {} });
  const refusal = (code, text) => expect.objectContaining({ code, message: expect.stringContaining(text) });
  expect(() => demodulate(iq(undefined), { mode: "am" })).toThrow(refusal("unknown-rate", "sampleRate"));
  expect(() => demodulate(iq(2.4), { mode: "am" })).toThrow(refusal("bad-option", "at least 2 kS/s"));
  expect(() => demodulate(iq(96e3), { mode: "wbfm", stereo: true })).toThrow(refusal("bad-option", "120 kS/s"));
  const stream = iq(250e3);
  for (const [name, value] of [
    ["mode", "fm"],
    ["audioRate", 48],
    ["audioRate", 8000.5],
    ["bandwidth", NaN],
    ["deemphasis", 75],
    ["squelch", "-40"],
    ["stereo", true],
  ]) {
    expect(() => demodulate(stream, { mode: "am", [name]: value })).toThrow(refusal("bad-option", name));
  }
  expect(demodulate(stream, { mode: "am" })).toMatchObject({ sampleRate: 48e3, channels: 1 });
});
