import { basename } from "node:path";
import { type Annotation, centerFrequencyAt } from "@bin/dsp";
import { printable } from "../../../cli/text.js";
import { formatCount } from "../../../cli/wording.js";
import { CODINGS } from "../../../flags/pulses.js";
import type { ViewOptions } from "../../../flags/view.js";
import { markOf } from "../../../plot/parts/annotation.js";
import { infoReport, infoRows } from "../../../reports/info.js";
import { type Description, LIMITS, type LiveDescription, type Mark, type Tuning } from "../../protocol/messages.js";
import type { LiveInput } from "./live-input.js";
import { liveStatus } from "./status.js";
import type { Info, Subject } from "./subject.js";

const LONGEST_LABEL = 200;
const LONGEST_FACT = 2000;

const shortened = (text: string, most: number) => printable(text.length > most ? `${text.slice(0, most)}…` : text);

function shownMark(annotation: Annotation, info: Info): Mark {
  const mark = markOf(annotation, info);
  return { ...mark, end: Math.min(mark.end, info.samples), label: shortened(mark.label, LONGEST_LABEL) };
}

function tuningsOf(info: Info): Tuning[] {
  const milliseconds = (time: bigint | undefined) => (time === undefined ? null : Number(time / 1000n) / 1000);
  const first = { start: 0, centre: info.centerFrequency ?? null, time: milliseconds(info.startTime) };
  const later = info.sections
    .filter(({ start }) => start > 0 && start < info.samples)
    .map(({ start, startTime }) => ({
      start,
      centre: centerFrequencyAt(info, start) || null,
      time: milliseconds(startTime),
    }));
  // Past the limit, an axis of offsets is still true, where the last known centre would not be.
  const past = later[LIMITS.marks];
  return [first, ...later.slice(0, LIMITS.marks), ...(past ? [{ start: past.start, centre: null, time: null }] : [])];
}

/** A retune adds two: where it was asked for, and where it is sure to hold. */
function receiverTunings(first: Tuning, { state }: LiveInput, rate: number | undefined): Tuning[] {
  const timeAt = (start: number) => (first.time === null || !rate ? null : first.time + (1000 * start) / rate);
  const later = state.retunes
    .slice(-LIMITS.marks)
    .flatMap(({ askedAt, settledAt, centre = null, gain }, index, all) => {
      const moves = centre !== (index > 0 ? (all[index - 1]!.centre ?? null) : first.centre);
      const asked = { start: askedAt, centre: moves ? null : centre, time: timeAt(askedAt), isSettling: true };
      const settled = { start: settledAt, centre, time: timeAt(settledAt), gain };
      return settledAt === Infinity ? [asked] : [asked, settled];
    });
  return [first, ...later];
}

/** The input's facts with the page's rate and frequency, which behind a stage are not the input's. */
function describedInput({ input, hasStages }: Subject, { rate, freq }: ViewOptions) {
  const given = {
    ...(rate !== undefined && { sampleRate: rate }),
    ...(freq !== undefined && { centerFrequency: freq }),
  };
  if (hasStages) return input;
  const origins = { ...input.origins, ...Object.fromEntries(Object.keys(given).map((name) => [name, "page"])) };
  const info = { ...input, ...given, origins, captures: freq === undefined ? input.captures : [] };
  return { ...info, durationSeconds: info.samples && info.sampleRate && info.samples / info.sampleRate };
}

/** The rows of `iq info`. A live input's length is at the top of the page, and a receiver has no header to tell of. */
function factsOf(subject: Subject, changes: ViewOptions): string[][] {
  const { path, live } = subject;
  const rows = infoRows(infoReport(path, describedInput(subject, changes), []));
  const shown = live?.isReceiver
    ? rows.filter(([name]) => ["Format", "Sample rate", "Start time"].includes(name!)).map((row) => row.slice(0, 2))
    : rows.filter(([name]) => !live || (name !== "Samples" && name !== "Duration"));
  return shown.map((row) => row.map((cell) => shortened(cell, LONGEST_FACT)));
}

function describeLive({ path, flags, samples }: Subject, live: LiveInput): LiveDescription {
  const { hasEnded, isRecording, retunes } = live.state;
  // A server keeps the gain that it had, which it does not tell.
  const firstGain = flags.gain ?? (/^rtlsdr:/i.test(path) ? "auto" : undefined);
  const { centre = samples.info.centerFrequency, gain = firstGain } = retunes.at(-1) ?? {};
  return {
    ...liveStatus(live),
    hasEnded,
    keep: live.keep === Infinity ? null : live.keep,
    recording: isRecording ? printable(flags.record!) : null,
    receiver: live.isReceiver ? { centre: centre ?? null, gain: gain ?? null } : null,
  };
}

/** `changes` are the flags that the page has given. */
export function describeSubject(subject: Subject, changes: ViewOptions): Description {
  const { samples, input, live, flags } = subject;
  // A header may tell of what has not come yet.
  const info = live && !live.state.hasEnded ? { ...samples.info, samples: Number.MAX_SAFE_INTEGER } : samples.info;
  const annotations = info.annotations.filter(({ start }) => start < info.samples).sort((a, b) => a.start - b.start);
  const tunings = tuningsOf(info);
  return {
    title: printable(live?.isReceiver ? info.name : basename(info.name)),
    format: input.format,
    samples: samples.info.samples,
    origin: info.firstSample,
    sampleRate: info.sampleRate ?? null,
    tunings: live?.isReceiver ? receiverTunings(tunings[0]!, live, info.sampleRate) : tunings,
    facts: factsOf(subject, changes),
    annotations: annotations.slice(0, LIMITS.marks).map((annotation) => shownMark(annotation, info)),
    codings: CODINGS,
    search: { threshold: flags.threshold ?? null, gap: flags.gap ?? null },
    live: live ? describeLive(subject, live) : null,
  };
}

/** A warning for each list that the description cuts short. */
export const excessesOf = ({ annotations, sections }: Info): string[] =>
  Object.entries({ annotations: annotations.length, retunes: sections.length - 1 })
    .filter(([, count]) => count > LIMITS.marks)
    .map(([what, count]) => `showing the first ${formatCount(LIMITS.marks)} of ${formatCount(count)} ${what}`);
