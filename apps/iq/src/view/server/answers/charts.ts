import { fftSizeAdvice, type Seekable, type Spectrograms, traces } from "@bin/dsp/internal";
import { LIMITS } from "../../protocol/messages.js";
import type { Exchange } from "../http/exchange.js";
import { areaIn, countIn, smallAreaIn } from "../http/query.js";
import { Refusal } from "../http/refusal.js";
import { paced } from "./paced.js";
import { channelOf, withRate } from "./selection.js";

/** Sends one picture after another, until the last is exact or the page has moved on. */
export async function sendPictures(spectrograms: Spectrograms, samples: Seekable, exchange: Exchange): Promise<void> {
  const { query, signal } = exchange;
  const request = {
    ...areaIn(query, samples.info.samples),
    columns: countIn(query, "columns", 1, LIMITS.columns),
    rows: countIn(query, "rows", 1, LIMITS.rows),
    fft: countIn(query, "fft", LIMITS.smallestFft, LIMITS.largestFft),
  };
  if (fftSizeAdvice(request.fft)) throw new Refusal(400, "fft must be a power of two.");
  const reader = paced(samples, query.has("background") ? "background" : "foreground");
  for await (const { shades, ...head } of spectrograms.draw(request, signal, reader))
    await exchange.frame(head, shades);
}

export async function sendTraces(samples: Seekable, exchange: Exchange): Promise<void> {
  const { query, signal } = exchange;
  const area = smallAreaIn(query, samples.info.samples);
  const columns = countIn(query, "columns", 1, LIMITS.columns);
  const reader = withRate(paced(samples, "foreground"));
  const { values, ...head } = await traces(reader, area, channelOf(samples, area), columns, { signal });
  await exchange.frame(head, values);
}
