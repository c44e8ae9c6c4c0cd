import { type Position, Tracker } from "@bin/adsb";
import { receive } from "@bin/adsb/internal";
import type { Capture } from "@bin/capture";
import { type IqError, type IqStream, type Progress, streamInfo } from "@bin/dsp";
import { sourceOf } from "@bin/dsp/internal";
import { defineCommand } from "../cli/command.js";
import { UsageError } from "../cli/errors.js";
import { switchFlag } from "../cli/flags.js";
import type { Job } from "../cli/job.js";
import { isServer } from "../cli/operands.js";
import { isTerminal } from "../cli/terminal.js";
import { formatCount } from "../cli/wording.js";
import { inputFlags } from "../flags/capture.js";
import { listenFlag } from "../flags/listen.js";
import { positionFlag } from "../flags/position.js";
import { FeedServer } from "../pipeline/feed-server.js";
import { withCapture } from "../pipeline/input.js";
import { warnIfRelabelled } from "../pipeline/relabelling.js";
import { aircraftTable, MOST_LOGGED } from "../reports/aircraft.js";
import { ByteWriter } from "../reports/byte-writer.js";
import { frameWriters } from "../reports/frames.js";
import { LiveAircraft } from "../reports/live-aircraft.js";
import { sbsClock } from "../reports/sbs.js";
import { Sky } from "../reports/sky.js";

interface Settings {
  readonly position: Position | undefined;
  readonly thorough: boolean | undefined;
}

/** How a receiver is tuned, unless flags say otherwise. */
const RECEIVER = { freq: 1090e6, rate: 2.4e6 };

/** A live input has no end to wait for, so this long with no frame gets the warning. */
const PATIENCE_SECONDS = 30;

function warnOfNoFrame(iq: IqStream, job: Job): void {
  const advice = "check the rate, format and tuning with iq info, and the level with iq stats";
  job.warn(`${streamInfo(iq).name}: no frame was found; ${advice}`);
}

/** Before the end, the pairs beyond range must lead by this many, since the first few may be damaged. */
const PATIENCE_PAIRS = 10;

function warnOfWrongPosition({ inRange, outOfRange }: Tracker["pairs"], job: Job, lead = 1): void {
  if (outOfRange - inRange < lead) return;
  const loss = "so their positions are missing or wrong";
  job.warn(
    `most aircraft are beyond radio range of --position, ${loss}; check it: latitude first, south and west negative`,
  );
}

/** Prints the table at the end, and shows one meanwhile if a live input is watched. `capture` is `iq` before any stage. */
async function listAircraft(iq: IqStream, capture: IqStream, settings: Settings, job: Job): Promise<void> {
  const { name, firstSample } = streamInfo(capture);
  const secondsAt = (samples: number) => (firstSample + samples) / capture.sampleRate!;
  const sky = new Sky(settings.position);
  const isWatched = job.live && isTerminal(1) && process.env.TERM !== "dumb";
  const live = isWatched ? new LiveAircraft(sky, job, secondsAt) : undefined;
  try {
    for await (const frames of receive(iq, { thorough: settings.thorough, ...live?.callbacks }))
      for (const frame of frames) sky.add(frame);
  } finally {
    live?.close();
  }

  const { aircraft, overflowed, lone } = sky.end();
  if (aircraft.length > 0) await job.print(`${aircraftTable(aircraft).join("\n")}\n`);
  const which = `${overflowed ? "more than " : ""}${formatCount(aircraft.length)} aircraft`;
  job.note(`${name}: ${formatCount(sky.frames, "frame")} from ${which}`);
  if (overflowed)
    job.note(`The table has the ${formatCount(MOST_LOGGED)} that were heard last; --json leaves out none.`);
  if (lone > 0) job.note(`Not listed: ${formatCount(lone)} more, heard only once and faintly; --json leaves out none.`);
  if (sky.frames === 0) warnOfNoFrame(iq, job);
  warnOfWrongPosition(sky.pairs, job);
}

interface Feed {
  readonly format: keyof typeof frameWriters;
  send(records: Uint8Array): Promise<void> | void;
}

async function sendFrames(iq: IqStream, capture: Capture, { format, send }: Feed, settings: Settings, job: Job) {
  const timeOf = sbsClock(capture);
  const tracker = new Tracker({ position: settings.position });
  const out = new ByteWriter();
  let isEmpty = true;
  const onProgress = ({ done }: Progress) => {
    if (isEmpty && job.live && done > PATIENCE_SECONDS * capture.sampleRate!) warnOfNoFrame(iq, job);
  };
  for await (const frames of receive(iq, { thorough: settings.thorough, onProgress })) {
    if (frames.length === 0) continue;
    isEmpty = false;
    for (const frame of frames) frameWriters[format](out, frame, tracker, timeOf);
    await send(out.take());
    if (job.live) warnOfWrongPosition(tracker.pairs, job, PATIENCE_PAIRS);
  }
  if (isEmpty) warnOfNoFrame(iq, job);
  warnOfWrongPosition(tracker.pairs, job);
}

export default defineCommand({
  operands: ["in"],
  flags: {
    json: switchFlag("print one line of JSON for each frame"),
    raw: switchFlag("print each frame in hex, as dump1090 --raw does (AVR)"),
    beast: switchFlag("write each frame in the binary Beast format"),
    sbs: switchFlag("print BaseStation lines, as on dump1090's port 30003"),
    listen: listenFlag,
    position: positionFlag,
    thorough: switchFlag("spend time for more frames; a file is read twice"),
    ...inputFlags,
  },
  examples: [
    ["iq adsb rtlsdr:", "a live table of aircraft"],
    ["iq adsb rtlsdr: --sbs --listen 30003", "feed other programs"],
    ["iq adsb sky_1090M_2400k.cu8 --thorough", "all that a recording holds"],
    ["iq adsb rtl_tcp://pi.local --json --position 52.31,4.76", "each frame, decoded"],
  ],
  async run([path], options, job) {
    const [format, another] = (["json", "raw", "beast", "sbs"] as const).filter((name) => options[name]);
    if (another) throw new UsageError(`choose one of --${format} and --${another}`);
    if (options.listen && !format) throw new UsageError("--listen needs a format: --beast, --raw, --sbs or --json");
    if (format === "beast" && !options.listen && isTerminal(1))
      throw new UsageError("--beast is binary; send it to a file or a pipe");
    const settings = { position: options.position, thorough: options.thorough };
    const flags = isServer(path!) ? { ...RECEIVER, ...options } : options;

    const server = options.listen && (await FeedServer.open(options.listen, job));
    const send = (records: Uint8Array) => (server ? server.send(records) : job.print(records));

    async function work(iq: IqStream, capture: Capture) {
      warnIfRelabelled(capture, options);
      if (options.thorough && !sourceOf(iq).reopen) job.note("--thorough makes one pass, since this is not a file.");
      if (!format) return listAircraft(iq, capture, settings, job);
      if (!job.live) await server?.awaitClient();
      await sendFrames(iq, capture, { format, send }, settings, job);
      server?.warnIfUnheard();
    }
    // A live input's failure is told last, where a long table cannot push it out of sight.
    const faults: IqError[] = [];
    try {
      await withCapture(path!, flags, job, work, (fault) => faults.push(fault));
    } finally {
      await server?.close();
      for (const fault of faults) job.fail(fault);
    }
  },
});
