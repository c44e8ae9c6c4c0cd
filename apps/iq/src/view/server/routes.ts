import { action, countIn, type Exchange, fileRoutes, type Route, type Routes } from "@bin/app-kit/server";
import { builtFile } from "../../cli/built-files.js";
import type { Status } from "../protocol/messages.js";
import { sendBits } from "./answers/bits.js";
import { checkSearch } from "./answers/burst-list.js";
import { BurstSearches } from "./answers/burst-searches.js";
import { sendPictures, sendTraces } from "./answers/charts.js";
import { describeSubject, excessesOf } from "./answers/description.js";
import { planExport, sendExport } from "./answers/export.js";
import { liveInputOf, sendLiveSound, sendStrips } from "./answers/follow.js";
import { asDescribed, flagsIn } from "./answers/page-flags.js";
import { sendSound } from "./answers/sound.js";
import { liveStatus, shownWarnings } from "./answers/status.js";
import { relabelled, type Subject } from "./answers/subject.js";
import { sendSymbols } from "./answers/symbols.js";
import { tune } from "./answers/tune.js";
import { counted, oneAtATime } from "./http/workload.js";

/** All that the server answers. The page's files need not wait for the input. `signal` ends the work that outlasts a request. */
export function routesFor(opened: Promise<Subject>, signal?: AbortSignal): Routes {
  const searches = new BurstSearches(signal);
  const losses = new Set<string>();
  // One object for all pictures, since what they have read is kept with it. An area has no rate.
  const rateless = opened.then(({ samples }) => relabelled(samples, { sampleRate: undefined }));
  const about =
    (answer: (subject: Subject, exchange: Exchange) => Promise<void>): Route =>
    async (exchange) =>
      answer(asDescribed(await opened, exchange.query), exchange);

  function sendStatus(subject: Subject, exchange: Exchange) {
    const { samples, live } = subject;
    const from = countIn(exchange.query, "from", 0, Number.MAX_SAFE_INTEGER);
    const { id, list } = searches.for(subject, flagsIn(exchange.query));
    const warnings = [...(live?.state ?? subject).warnings, ...excessesOf(samples.info), ...list.warnings, ...losses];
    const status = { search: id, ...list.since(from), warnings: shownWarnings(warnings, samples.info.name) };
    return exchange.json({ ...status, live: live ? liveStatus(live) : null } satisfies Status);
  }

  const answers = {
    capture: about((subject, exchange) => {
      const changes = flagsIn(exchange.query);
      checkSearch({ ...subject.flags, ...changes }, subject.samples.info.sampleRate);
      return exchange.json(describeSubject(subject, changes));
    }),
    status: about(sendStatus),
    spectrogram: counted(async (exchange) => sendPictures(await rateless, exchange)),
    traces: counted(about(sendTraces)),
    bits: oneAtATime(counted(about(sendBits))),
    symbols: counted(about(sendSymbols)),
    sound: counted(about(sendSound)),
    plan: counted(about(planExport)),
    export: counted(about((subject, exchange) => sendExport(subject, exchange, (text) => losses.add(text)))),
    follow: counted(async (exchange) => sendStrips(await rateless, liveInputOf(await opened), exchange)),
    listen: counted(about(sendLiveSound)),
    tune: action(async (exchange, body) => tune(await opened, exchange, body)),
  };
  return new Map([...fileRoutes(builtFile("view")), ...Object.entries(answers)]);
}
