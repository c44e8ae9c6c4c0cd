import { type IqStream, resample, shift } from "@bin/dsp";
import { type Channel, channelFor, type Seekable, streamOf } from "@bin/dsp/internal";
import type { Area } from "../../protocol/messages.js";

/** Filters need a rate. Where none is known any will do, since a band is a share of it. */
export const STAND_IN_RATE = 1e6;

export function withRate(samples: Seekable): Seekable {
  if (samples.info.sampleRate) return samples;
  return { ...samples, info: { ...samples.info, sampleRate: { value: STAND_IN_RATE, origin: "assumed" } } };
}

export const channelOf = ({ info }: Seekable, area: Area): Channel =>
  channelFor(area, info.sampleRate?.value ?? STAND_IN_RATE);

/** The samples of an area, through the same stages as `iq convert` has. */
export function selected(samples: Seekable, area: Area, signal?: AbortSignal): IqStream {
  const channel = channelOf(samples, area);
  const tuned = shift(streamOf(withRate(samples), area, { signal }), channel.shift ?? 0);
  return channel.resample === undefined ? tuned : resample(tuned, channel.resample);
}
