import { statSync } from "node:fs";
import { copyAnnotated } from "../bursts/annotate.js";
import { Extractor } from "../bursts/extract.js";
import { BurstFinder } from "../bursts/finder.js";
import { burstLengths, detectionFlags } from "../bursts/flags.js";
import { jsonListing, textListing } from "../bursts/listing.js";
import { NoiseMeter } from "../bursts/noise.js";
import { Scan } from "../bursts/scan.js";
import { BurstSearch } from "../bursts/search.js";
import { floatBlocks } from "../capture/blocks.js";
import { checkDestination } from "../capture/destination.js";
import { formatFlag, inputFlags } from "../capture/flags.js";
import { withCapture } from "../capture/open.js";
import { defineCommand } from "../cli/command.js";
import { forceFlag, jsonFlag, valueFlag } from "../cli/flags.js";
import { plural } from "../cli/text.js";
import { toDecibels } from "../dsp/decibels.js";
import { UsageError } from "../errors.js";

function sigmfPath(path: string): string {
  if (/\.sigmf(-meta|-data)?$/i.test(path)) return path;
  throw new UsageError("annotations need a SigMF recording, so end the name in .sigmf-meta or .sigmf");
}

/** A SigMF pair's base name is no file itself, but its samples are in one. */
const isFile = (path: string) => path !== "-" && (statSync(path, { throwIfNoEntry: false })?.isFile() ?? true);

export default defineCommand({
  operands: ["in"],
  flags: {
    ...jsonFlag,
    extract: valueFlag("FOLDER", "write each burst to a file there, named as rtl_433 reads it", (path) => path),
    annotate: valueFlag("OUT", "write the capture as SigMF, with an annotation for each burst", sigmfPath),
    to: formatFlag("sample format of what is written (default: the input's)"),
    ...detectionFlags,
    ...inputFlags,
    ...forceFlag,
  },
  examples: [
    ["iq bursts g001_433.92M_250k.cu8", "list the transmissions"],
    ["iq bursts g001_433.92M_250k.cu8 --extract bursts", "keep only them, a file each"],
    ["iq bursts wide.cu8 --rate 2.4M --shift 300k --resample 50k", "search one narrow channel"],
    ["iq bursts capture.cu8 --rate 250k --annotate marked.sigmf-meta", "mark them for iq plot or inspectrum"],
  ],
  async run([path], options, job) {
    const { extract, annotate } = options;
    if (options.pad && !extract) throw new UsageError("--pad applies to the files of --extract");
    if (options.to && !extract && !annotate) throw new UsageError("--to applies to --extract and --annotate");
    if (annotate) checkDestination(annotate, options, job);

    await withCapture(path!, options, job, async (capture) => {
      const { info } = capture;
      const rate = info.sampleRate?.value;
      const finder = await BurstFinder.create(burstLengths(options, rate, extract !== undefined));
      const extractor = extract === undefined ? undefined : new Extractor(extract, capture, options, job);

      // A file is read twice, so that its first burst is judged against the quiet that may come only at its end.
      const meter = new NoiseMeter(info.format.value);
      const measureFirst = options.floor === undefined && !job.live && isFile(path!);
      if (measureFirst) {
        await withCapture(path!, options, job, async (firstPass) => {
          for await (const block of floatBlocks(firstPass)) meter.push(block);
        });
      }

      const search = new BurstSearch(finder, options, meter, measureFirst);
      const listing = options.json ? jsonListing(job) : textListing(job, rate);
      const annotations = annotate === undefined ? undefined : [...info.annotations];
      const scan = new Scan(search, { listing, extractor, annotations }, capture, job);
      try {
        if (annotate && annotations) {
          await copyAnnotated(capture, annotations, scan, { path: annotate, options, job });
        } else {
          for await (const block of floatBlocks(capture)) await scan.push(block);
          await scan.end();
        }
      } catch (error) {
        await extractor?.abandon(error);
        throw error;
      }

      const { floor = Number.NaN, margin = Number.NaN } = search.noise ?? {};
      const levels = { noiseFloorDbfs: toDecibels(floor), thresholdDb: toDecibels(margin) };
      await listing.end({
        input: path,
        samples: search.samples,
        sampleRate: rate ?? null,
        centerFrequency: info.centerFrequency?.value ?? null,
        frequencyUnit: rate === undefined ? "cycles/sample" : "Hz",
        ...levels,
        warnings: job.warnings,
      });
      if (options.json || !search.noise) return;
      const above = `${levels.thresholdDb.toFixed(1)} dB or more above a noise floor of ${levels.noiseFloorDbfs.toFixed(1)} dBFS`;
      job.note(`${capture.name}: ${plural(scan.count, "burst")} ${above}${extract ? `, written to ${extract}` : ""}`);
      if (rate === undefined)
        job.note("The sample rate is unknown, so frequencies are in cycles a sample; give --rate.");
    });
  },
});
