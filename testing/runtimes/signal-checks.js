// @bin/dsp and @bin/adsb, with each of their kernels.
import { frames } from "@bin/adsb";
import {
  amplify,
  bursts,
  demodulate,
  fromBytes,
  pulses,
  removeDc,
  resample,
  shift,
  spectrum,
  stats,
  toBytes,
} from "@bin/dsp";
import { collect, same } from "./check.js";

/** A second of cs8 at 100 kS/s, with a tone at +25 kHz from 0.4 s to 0.6 s. */
function capture() {
  const quarterTurns = [64, 0, 0, 64, -64, 0, 0, -64];
  const bytes = Int8Array.from({ length: 200_000 }, (_, at) =>
    at >= 80_000 && at < 120_000 ? quarterTurns[at % 8] : 0,
  );
  return fromBytes(new Response(bytes).body, { format: "cs8", sampleRate: 100e3 });
}

export const signalChecks = Object.entries({
  async "converting samples"() {
    const [chunk] = await collect(toBytes(fromBytes(Uint8Array.of(0, 255), { scale: "pcm" }), "cf32"));
    same(new Float32Array(chunk.buffer), Float32Array.of(-1, 127 / 128));
  },
  async "stages and stats"() {
    const { samples, i } = await stats(amplify(resample(shift(removeDc(capture()), 25e3), 10e3), 20));
    same([samples, i.mean.toFixed(2)], [10_000, "1.00"]);
  },
  async "spectrum and bursts"() {
    same(Math.round((await spectrum(capture())).peaks[0].frequency), 25e3);
    const found = await collect(bursts(capture(), { floor: -40 }));
    same(
      found.map(({ start, length }) => [start, length]),
      [[40_000, 20_000]],
    );
  },
  async "a remote's bits"() {
    // In PWM, a 1 is a short pulse and a long gap. Here a unit is 50 samples.
    const row = "110100111010010110001011";
    const units = `${"0".repeat(300)}${row.replace(/./g, (bit) => (bit === "1" ? "1000" : "1110"))}${"0".repeat(300)}`;
    const bytes = Int8Array.from({ length: 100 * units.length }, (_, at) => 64 * units[Math.floor(at / 100)]);
    const [{ coding, rows }] = await collect(pulses(fromBytes(bytes, { format: "cs8", sampleRate: 100e3 })));
    same([coding, rows], ["pwm", [row]]);
  },
  async "the pitch of a sideband"() {
    const blocks = await collect(demodulate(shift(capture(), 24e3), { mode: "usb", audioRate: 8000 }));
    const tenth = blocks.flatMap((block) => [...block]).slice(3600, 4400);
    const rises = tenth.filter((value, at) => value > 0 && tenth.at(at - 1) <= 0).length;
    same(rises, 100);
  },
  async "a Mode S frame"() {
    const bits = [...0x8d4d20232004d0f4cb1820b0efd4n.toString(2)].map((bit) => (bit === "1" ? "10" : "01"));
    const bytes = Int8Array.from([...`00001010000101000000${bits.join("")}`].flatMap((chip) => [64 * chip, 0]));
    const found = await collect(frames(fromBytes(bytes, { format: "cs8", sampleRate: 2e6 })));
    same(
      found.map(({ callsign }) => callsign),
      ["AMC421"],
    );
  },
});
