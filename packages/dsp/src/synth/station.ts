import type { AudioMode } from "../audio/options.js";

/** A transmitter that sends a steady tone. Frequencies are in Hz, and a tone of 0 is silence. */
export interface Station {
  readonly mode: AudioMode;
  /** Of the carrier, from the centre. */
  readonly frequency: number;
  readonly amplitude: number;
  readonly tone: number;
  /** Makes wbfm stereo, with `tone` on the left. */
  readonly rightTone?: number | undefined;
}

const DEVIATIONS = { wbfm: 75_000, nbfm: 2500 };
const AM_DEPTH = 0.8;
const PILOT_HZ = 19_000;
/** The pilot's share of the deviation. */
const PILOT_SHARE = 0.1;

/** About how far from the centre a station's signal reaches, in Hz. */
export function reachOf({ mode, frequency, tone }: Station): number {
  if (mode === "usb" || mode === "lsb") return Math.abs(frequency + (mode === "usb" ? tone : -tone));
  return Math.abs(frequency) + tone + (mode === "am" ? 0 : DEVIATIONS[mode]);
}

/** A part of the modulating signal: `size * cos(2π * (hertz * seconds + turns))`. */
type Wave = readonly [size: number, hertz: number, turns: number];

const sine = (size: number, hertz: number): Wave => [size, hertz, -0.25];

/** (L + R) / 2 + sin(2θ) (L - R) / 2 and the pilot sin(θ), with each product written as two waves. */
function stereoWaves(left: number, right: number): Wave[] {
  const half = (1 - PILOT_SHARE) / 2;
  const side = (tone: number, sign: number): Wave[] => [
    sine(half, tone),
    [(sign * half) / 2, 2 * PILOT_HZ - tone, 0],
    [(-sign * half) / 2, 2 * PILOT_HZ + tone, 0],
  ];
  return [sine(PILOT_SHARE, PILOT_HZ), ...side(left, 1), ...side(right, -1)];
}

/** The size and the phase, in radians, that a station gives its carrier at any time. */
function modulation({ mode, tone, rightTone }: Station): Record<"size" | "phase", (seconds: number) => number> {
  const angle = (seconds: number) => 2 * Math.PI * tone * seconds;
  if (mode === "am") return { size: (seconds) => 1 + AM_DEPTH * Math.sin(angle(seconds)), phase: () => 0 };
  if (mode === "usb" || mode === "lsb") {
    return { size: () => (tone > 0 ? 1 : 0), phase: (seconds) => (mode === "usb" ? 1 : -1) * angle(seconds) };
  }
  const all = rightTone === undefined ? [sine(1, tone)] : stereoWaves(tone, rightTone);
  const waves = all.filter(([, hertz]) => hertz > 0);
  // The exact integral of the frequency. A running sum would make the high frequencies too strong.
  const phase = (seconds: number) =>
    DEVIATIONS[mode] *
    waves.reduce(
      (sum, [size, hertz, turns]) => sum + (size / hertz) * Math.sin(2 * Math.PI * (hertz * seconds + turns)),
      0,
    );
  return { size: () => 1, phase };
}

/** Adds the stations to each block as it passes. */
export function* withStations(
  blocks: Iterable<Float32Array>,
  stations: readonly Station[],
  rate: number,
): Generator<Float32Array> {
  const voices = stations.map((station) => ({ ...station, ...modulation(station) }));
  let first = 0;
  for (const block of blocks) {
    for (const { frequency, amplitude, size, phase } of voices) {
      for (let at = 0; at < block.length; at += 2) {
        const seconds = (first + at / 2) / rate;
        const angle = 2 * Math.PI * ((frequency * seconds) % 1) + phase(seconds);
        const magnitude = amplitude * size(seconds);
        block[at]! += magnitude * Math.cos(angle);
        block[at + 1]! += magnitude * Math.sin(angle);
      }
    }
    first += block.length / 2;
    yield block;
  }
}
