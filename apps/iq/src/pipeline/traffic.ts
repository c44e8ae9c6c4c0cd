import { checkRate, MODE_S_FREQUENCY, MOST_FLIGHTS, traffic, withTransmissions } from "@bin/adsb/internal";
import { formatSi } from "@bin/dsp/internal";
import { UsageError } from "../cli/errors.js";

interface Settings {
  readonly aircraft: number;
  readonly seed: number;
  readonly sampleRate: number;
  readonly centerFrequency: number | undefined;
}

/** Adds made-up aircraft to generated samples. */
export function withTraffic(blocks: Iterable<Float32Array>, settings: Settings): Iterable<Float32Array> {
  const { aircraft, seed, sampleRate, centerFrequency = MODE_S_FREQUENCY } = settings;
  if (aircraft > MOST_FLIGHTS) throw new UsageError(`--adsb: there is room for at most ${MOST_FLIGHTS} aircraft`);
  checkRate("--adsb", sampleRate);
  const frequency = MODE_S_FREQUENCY - centerFrequency;
  if (Math.abs(frequency) > sampleRate / 2) {
    throw new UsageError(
      `--adsb: aircraft send on 1090 MHz, outside this band around ${formatSi(centerFrequency, "Hz")}`,
    );
  }
  return withTransmissions(blocks, traffic({ aircraft, seed, frequency }), sampleRate);
}
