import { availableParallelism } from "node:os";
import { type Position, Tracker } from "@bin/adsb";
import { type RawFrame, receive, trackFrame } from "@bin/adsb/internal";
import type { IqStream, TaskOptions } from "@bin/dsp";
import { formatCount, plural, sourceOf } from "@bin/dsp/internal";
import { defineCommand } from "../cli/command.js";
import { UsageError } from "../cli/errors.js";
import { switchFlag } from "../cli/flags.js";
import type { Job } from "../cli/job.js";
import { isTerminal } from "../cli/terminal.js";
import { inputFlags } from "../flags/capture.js";
import { positionFlag } from "../flags/position.js";
import { withCapture } from "../pipeline/input.js";
import { scanThread } from "../pipeline/scan-thread.js";
import { aircraftTable, Logbook, MOST_LOGGED } from "../reports/aircraft.js";
import { ByteWriter } from "../reports/byte-writer.js";
import { frameWriters } from "../reports/frames.js";
import { LiveAircraft } from "../reports/live-aircraft.js";

interface Settings {
  readonly position: Position | undefined;
  readonly thorough: boolean | undefined;
}

/** How an rtl_tcp server is tuned, unless flags say otherwise. */
const RECEIVER = { freq: 1090e6, rate: 2.4e6 };

/** With fewer samples, a second thread would take longer to start than it saves. */
const THREAD_SAMPLES = 2 ** 24;

function batchesOf(iq: IqStream, { thorough }: Settings, job: Job, callbacks?: TaskOptions): AsyncIterable<RawFrame[]> {
  const isLong = !job.live && (sourceOf(iq).info.samples ?? 0) >= THREAD_SAMPLES;
  return receive(iq, { thorough, ...callbacks }, isLong && availableParallelism() > 1 ? scanThread : undefined);
}

/** Prints the table at the end, and shows one meanwhile if a live input is watched. `capture` is `iq` before any stage. */
async function listAircraft(iq: IqStream, capture: IqStream, settings: Settings, job: Job): Promise<void> {
  const { name, info } = sourceOf(capture);
  const secondsAt = (samples: number) => ((info.firstSample ?? 0) + samples) / capture.sampleRate!;
  const logbook = new Logbook();
  const tracker = new Tracker({ position: settings.position, onForget: (aircraft) => logbook.add(aircraft) });
  const isWatched = job.live && isTerminal(1) && process.env.TERM !== "dumb";
  const live = isWatched ? new LiveAircraft(tracker, job, secondsAt) : undefined;
  let count = 0;
  try {
    for await (const frames of batchesOf(iq, settings, job, live?.callbacks)) {
      for (const frame of frames) trackFrame(frame, tracker);
      count += frames.length;
      if (live) live.frames = count;
    }
  } finally {
    live?.close();
  }

  for (const remaining of tracker.aircraft) logbook.add(remaining);
  const { aircraft, overflowed } = logbook;
  if (count > 0) await job.print(`${aircraftTable(aircraft).join("\n")}\n`);
  const which = `${overflowed ? "more than " : ""}${formatCount(aircraft.length)} aircraft`;
  job.note(`${name}: ${plural(count, "frame")} from ${which}`);
  if (overflowed)
    job.note(`The table has the ${formatCount(MOST_LOGGED)} that were heard last; --json leaves out none.`);
  if (count === 0) job.note("Check the rate, format and tuning with iq info, and the level with iq stats.");
}

async function printFrames(iq: IqStream, format: keyof typeof frameWriters, settings: Settings, job: Job) {
  const tracker = new Tracker({ position: settings.position });
  const out = new ByteWriter();
  for await (const frames of batchesOf(iq, settings, job)) {
    for (const frame of frames) frameWriters[format](out, frame, tracker);
    if (frames.length > 0) await job.print(out.take());
  }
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
    const settings = { position: options.position, thorough: options.thorough };
    const flags = /^rtl_tcp:/i.test(path!) ? { ...RECEIVER, ...options } : options;

    await withCapture(path!, flags, job, (iq, capture) => {
      if (options.thorough && !sourceOf(iq).reopen) job.note("--thorough makes one pass, since this is not a file.");
      return format ? printFrames(iq, format, settings, job) : listAircraft(iq, capture, settings, job);
    });
  },
});
