import { type IqStream, resample, type Seekable, shift, slice } from "@bin/dsp";
import type { Area } from "../../protocol/messages.js";
import { type Channel, channelFor } from "./channel.js";

/** Filters need a rate. Where none is known any will do, since a band is a share of it. */
export const STAND_IN_RATE = 1e6;

export function withRate(samples: Seekable): Seekable {
  return { ...samples, info: { ...samples.info, sampleRate: samples.info.sampleRate ?? STAND_IN_RATE } };
}

export const channelOf = ({ info }: Seekable, area: Area): Channel =>
  channelFor(area, info.sampleRate ?? STAND_IN_RATE);

/** The samples of an area, through the same stages as `iq convert` has. */
export function selected(samples: Seekable, area: Area, signal?: AbortSignal): IqStream {
  const channel = channelOf(samples, area);
  const tuned = shift(slice(withRate(samples), { ...area, signal }), channel.shift ?? 0);
  return channel.resample === undefined ? tuned : resample(tuned, channel.resample);
}
