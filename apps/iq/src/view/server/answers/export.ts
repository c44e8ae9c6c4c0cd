import { choiceIn, type Exchange, Refusal } from "@bin/app-kit/server";
import { writeCapture } from "@bin/capture";
import { formats, type IqWarning, normalize, streamInfo } from "@bin/dsp";
import { inFlags } from "../../../cli/advice.js";
import { inputFlags } from "../../../flags/capture.js";
import { type Area, EXPORT_FORMATS, type ExportPlan } from "../../protocol/messages.js";
import { areaIn } from "../http/query.js";
import { convertCommand, type FlagValues } from "./command-line.js";
import { exportName } from "./export-name.js";
import { GONE } from "./live-input.js";
import { paced } from "./paced.js";
import { flagsIn } from "./page-flags.js";
import { channelOf, STAND_IN_RATE, selected } from "./selection.js";
import type { Subject } from "./subject.js";

/** The choices that are containers, and what each holds. SDR# and SDR++ play only a WAV of 16 bits as a matter of course. */
const CONTAINED = { wav: "cs16", sigmf: "cf32" } as const;

/** `changes` are the flags that the page adds. */
function commandFor({ path, flags, samples, hasStages }: Subject, area: Area, output: string, changes: FlagValues) {
  const { info } = samples;
  const cut = (origin: number) => ({
    start: origin + area.start,
    length: area.end - area.start,
    ...channelOf(samples, area),
  });
  const { from, rate, freq, recording, scale } = flags;
  if (!hasStages) {
    return convertCommand(path, output, { from, rate, freq, recording, scale, ...cut(info.firstSample), ...changes });
  }
  // The stages that the viewer was given ran on the whole input, and before the selection's.
  const given: FlagValues = Object.fromEntries(Object.entries(flags).filter(([name]) => name in inputFlags));
  const { format, sampleRate, centerFrequency } = info;
  const second = { from: format, rate: sampleRate, freq: centerFrequency, scale, ...cut(0), ...changes };
  return `${convertCommand(path, "-", { ...given, to: format })} | ${convertCommand("-", output, second)}`;
}

function prepare(subject: Subject, { query, signal }: Exchange) {
  const { samples, live, hasStages } = subject;
  const { name, sampleRate: inputRate, firstSample } = samples.info;
  const area = areaIn(query, samples.info.samples);
  if (area.start < (samples.oldest ?? 0)) throw GONE;
  const choice = choiceIn(query, "format", EXPORT_FORMATS);
  const container = choice === "wav" || choice === "sigmf" ? choice : undefined;
  const format = choice === "wav" || choice === "sigmf" ? CONTAINED[choice] : choice;
  const normalizes = query.has("normalize");
  if (container && inputRate === undefined)
    throw new Refusal(422, "This file states its sample rate. Set that under Capture.");

  const iq = selected(paced(samples, "foreground"), area, signal);
  const info = streamInfo(iq);
  const needsStandIn = !inputRate && Object.values(channelOf(samples, area)).some((value) => value !== undefined);
  // A frequency that was shifted at a stand-in rate is not a true one.
  const tuning = {
    centerFrequency: needsStandIn ? undefined : iq.centerFrequency,
    sampleRate: inputRate && iq.sampleRate,
  };
  const excerpt = {
    ...tuning,
    inputRate,
    firstSample: firstSample + area.start,
    startTime: inputRate ? info.startTime : undefined,
  };
  const fileName = exportName(name, excerpt, choice);

  const { rate = needsStandIn ? STAND_IN_RATE : undefined, freq } = flagsIn(query);
  const changes = Object.entries({ rate, freq, to: container && format, normalize: normalizes }).filter(
    ([, value]) => value !== undefined,
  );
  // A receiver's samples cannot be had again, and --normalize cannot read a pipe.
  const hasCommand = !live?.isReceiver && !(normalizes && (live || hasStages));
  const isUnsettled = live?.state.retunes.some(
    ({ askedAt, settledAt }) => askedAt < area.end && settledAt > area.start,
  );
  const remarks = [
    (info.isRetuned || isUnsettled) &&
      "The receiver was retuned within the selection, so the name's frequency holds only up to there.",
    hasCommand && needsStandIn && "The sample rate is unknown, so the command names one to filter by.",
    hasCommand && live && "The input was a pipe, so the command needs the same bytes again.",
  ];
  const plan: ExportPlan = {
    fileName,
    samples: info.samples!,
    bytes: info.samples! * formats[format].sampleBytes,
    command: hasCommand ? commandFor(subject, area, fileName, Object.fromEntries(changes)) : null,
    remarks: remarks.filter((remark) => typeof remark === "string"),
  };
  return { iq, format, container, normalizes, plan };
}

export const planExport = (subject: Subject, exchange: Exchange): Promise<void> =>
  exchange.json(prepare(subject, exchange).plan);

/** `warn` is told what the download has lost, such as values that were clipped. */
export async function sendExport(subject: Subject, exchange: Exchange, warn: (text: string) => void): Promise<void> {
  const { iq, format, container, normalizes, plan } = prepare(subject, exchange);
  function write(bytes: Uint8Array) {
    exchange.beginDownload(plan.fileName, container ? undefined : plan.bytes);
    return exchange.write(bytes);
  }
  const sink = { name: `the download ${plan.fileName}`, write };
  // What the metadata loses is among the plan's remarks already.
  const onWarning = (warning: IqWarning) => warning.code !== "metadata" && warn(inFlags(warning));
  await writeCapture(sink, normalizes ? await normalize(iq) : iq, { format, container, onWarning });
}
