import { countIn, type Exchange } from "@bin/app-kit/server";
import { type Seekable, type Spectrogram, spectrogram } from "@bin/dsp";
import { LIMITS } from "../../protocol/messages.js";
import { areaIn, fftIn, smallAreaIn } from "../http/query.js";
import { sendFrame } from "../http/send-frame.js";
import { paced, turnTaker } from "./paced.js";
import { pictureOf } from "./picture.js";
import { channelOf, withRate } from "./selection.js";
import type { Subject } from "./subject.js";
import { traces } from "./traces.js";

/** Sends one picture after another, until the last is exact or the page has moved on. `samples` has no rate, as an area has none. */
export async function sendPictures(samples: Seekable, exchange: Exchange): Promise<void> {
  const { query, signal } = exchange;
  const request = {
    ...areaIn(query, samples.info.samples),
    columns: countIn(query, "columns", 1, LIMITS.columns),
    rows: countIn(query, "rows", 1, LIMITS.rows),
    fft: fftIn(query),
  };
  function send(drawn: Spectrogram) {
    const { shades, ...head } = pictureOf(drawn);
    return sendFrame(exchange, head, shades);
  }
  const beforeRead = turnTaker(query.has("background") ? "background" : "foreground");
  await send(await spectrogram(samples, { ...request, signal, beforeRead, onDraft: send }));
}

export async function sendTraces({ samples }: Subject, exchange: Exchange): Promise<void> {
  const { query, signal } = exchange;
  const area = smallAreaIn(query, samples.info.samples);
  const columns = countIn(query, "columns", 1, LIMITS.columns);
  const reader = withRate(paced(samples, "foreground"));
  const { values, ...head } = await traces(reader, area, channelOf(samples, area), columns, { signal });
  await sendFrame(exchange, head, values);
}
