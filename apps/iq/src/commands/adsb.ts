import { availableParallelism } from "node:os";
import type { Tracker } from "@bin/adsb";
import { type RawFrame, receive } from "@bin/adsb/internal";
import type { IqStream } from "@bin/dsp";
import { formatCount, plural, sourceOf } from "@bin/dsp/internal";
import { defineCommand } from "../cli/command.js";
import { UsageError } from "../cli/errors.js";
import { switchFlag } from "../cli/flags.js";
import type { Job } from "../cli/job.js";
import { isTerminal } from "../cli/terminal.js";
import { inputFlags } from "../flags/capture.js";
import { positionFlag } from "../flags/position.js";
import { withCapture } from "../pipeline/input.js";
import { type Reporter, reportHere, reportInThread } from "../pipeline/reporters.js";
import { aircraftTable, MOST_LOGGED } from "../reports/aircraft.js";
import { FrameReport, type ReportSettings, type Sightings } from "../reports/frame-report.js";
import { LiveAircraft } from "../reports/live-aircraft.js";

type Settings = ReportSettings & { readonly thorough: boolean | undefined };

/** How an rtl_tcp server is tuned, unless flags say otherwise. */
const RECEIVER = { freq: 1090e6, rate: 2.4e6 };

const GATHER_MS = 10;
/** With fewer samples, a second thread would take longer to start than it saves. */
const THREAD_SAMPLES = 2 ** 25;

/** The tracker is given only if it is in this thread. */
function reporterFor(iq: IqStream, settings: ReportSettings, job: Job): { reporter: Reporter; tracker?: Tracker } {
  const print = async (output: string | Uint8Array) => {
    if (output.length > 0) await job.print(output);
  };
  const isLong = !job.live && (sourceOf(iq).info.samples ?? 0) >= THREAD_SAMPLES;
  if (isLong && settings.format !== "raw" && availableParallelism() > 1) {
    return { reporter: reportInThread(settings, print) };
  }
  const report = new FrameReport(settings);
  return { reporter: reportHere(report, print), tracker: report.tracker };
}

/** A live input's frames are reported at once. A file's come so fast that reporting each block's would slow the work. */
async function reportAll(batches: AsyncIterable<RawFrame[]>, reporter: Reporter, job: Job): Promise<Sightings> {
  const waiting: RawFrame[] = [];
  let due = 0;
  let sightings: Sightings;
  try {
    for await (const frames of batches) {
      waiting.push(...frames);
      if (waiting.length === 0 || (!job.live && Date.now() < due)) continue;
      await reporter.add(waiting.splice(0));
      due = Date.now() + GATHER_MS;
    }
  } finally {
    sightings = await reporter.end(waiting);
  }
  return sightings;
}

/** Prints the table at the end, and shows one meanwhile if a live input is watched. `capture` is `iq` before any stage. */
async function listAircraft(iq: IqStream, capture: IqStream, settings: Settings, job: Job): Promise<void> {
  const { name, info } = sourceOf(capture);
  const secondsAt = (samples: number) => ((info.firstSample ?? 0) + samples) / capture.sampleRate!;
  const { reporter, tracker } = reporterFor(iq, settings, job);
  const isWatched = job.live && isTerminal(1) && process.env.TERM !== "dumb";
  const live = isWatched && tracker ? new LiveAircraft(tracker, job, secondsAt) : null;
  let count = 0;
  async function* counted() {
    for await (const frames of receive(iq, { thorough: settings.thorough, ...live?.callbacks })) {
      count += frames.length;
      if (live) live.frames = count;
      yield frames;
    }
  }
  const { aircraft, overflowed } = await reportAll(counted(), reporter, job).finally(() => live?.close());

  if (count > 0) await job.print(`${aircraftTable(aircraft).join("\n")}\n`);
  const which = `${overflowed ? "more than " : ""}${formatCount(aircraft.length)} aircraft`;
  job.note(`${name}: ${plural(count, "frame")} from ${which}`);
  if (overflowed)
    job.note(`The table has the ${formatCount(MOST_LOGGED)} that were heard last; --json leaves out none.`);
  if (count === 0) job.note("Check the rate, format and tuning with iq info, and the level with iq stats.");
}

async function printFrames(iq: IqStream, settings: Settings, job: Job): Promise<void> {
  const batches = receive(iq, { thorough: settings.thorough });
  await reportAll(batches, reporterFor(iq, settings, job).reporter, job);
}

export default defineCommand({
  operands: ["in"],
  flags: {
    json: switchFlag("print one line of JSON for each frame"),
    raw: switchFlag("print each frame in hex, as dump1090 --raw does (AVR)"),
    beast: switchFlag("write each frame in the binary Beast format"),
    position: positionFlag,
    thorough: switchFlag("spend time for more frames; a file is read twice"),
    ...inputFlags,
  },
  examples: [
    ["rtl_sdr -f 1090M -s 2.4M - | iq adsb - --rate 2.4M", "a live table of aircraft"],
    ["iq adsb sky_1090M_2400k.cu8 --thorough", "all that a recording holds"],
    ["iq adsb rtl_tcp://pi.local --json --position 52.31,4.76", "each frame, decoded"],
  ],
  async run([path], options, job) {
    const [format, another] = (["json", "raw", "beast"] as const).filter((name) => options[name]);
    if (another) throw new UsageError(`choose one of --${format} and --${another}`);
    if (format === "beast" && isTerminal(1)) throw new UsageError("--beast is binary; send it to a file or a pipe");
    const settings = { format, position: options.position, thorough: options.thorough };
    const flags = /^rtl_tcp:/i.test(path!) ? { ...RECEIVER, ...options } : options;

    await withCapture(path!, flags, job, (iq, capture) => {
      if (options.thorough && !sourceOf(iq).reopen) job.note("--thorough makes one pass, since this is not a file.");
      return format ? printFrames(iq, settings, job) : listAircraft(iq, capture, settings, job);
    });
  },
});
