import type { Annotation, Capture } from "../capture/capture.js";
import type { Job } from "../cli/job.js";
import { formatCount, plural } from "../cli/text.js";
import { toDecibels } from "../dsp/decibels.js";
import { burstAnnotation } from "./annotate.js";
import type { Extractor } from "./extract.js";
import type { BurstEvent } from "./finder.js";
import { burstReport, type Listing } from "./listing.js";
import type { BurstSearch } from "./search.js";

/** Annotations are held in memory until the end. */
const MOST_ANNOTATIONS = 20_000;
/** The most files that a warning lists. */
const MOST_NAMED = 20;

export interface Destinations {
  readonly listing: Listing;
  readonly extractor: Extractor | undefined;
  /** Grows by one for each burst. */
  readonly annotations: Annotation[] | undefined;
}

/** Hands each burst that a search finds to the outputs that were asked for. */
export class Scan {
  count = 0;

  constructor(
    private readonly search: BurstSearch,
    private readonly destinations: Destinations,
    private readonly capture: Capture,
    private readonly job: Job,
  ) {}

  push(block: Float32Array): Promise<void> {
    return this.#deliver(this.search.push(block));
  }

  async end(): Promise<void> {
    await this.#deliver(this.search.end());
    for (const doubt of this.#doubts()) this.job.warn(`${this.capture.name}: ${doubt}`);
  }

  async #deliver(events: Iterable<BurstEvent>): Promise<void> {
    const { listing, extractor, annotations } = this.destinations;
    const { info } = this.capture;
    for (const event of events) {
      if (event.type === "open") await extractor?.open(event.paddedStart);
      else if (event.type === "samples") await extractor?.write(event.samples);
      else {
        // Listed from the input's start, as `dump` counts, so that a burst's start can be given to `--start`.
        const listed = { ...event.burst, start: event.burst.start + (info.firstSample ?? 0) };
        await listing.add(burstReport(listed, info.sampleRate?.value, await extractor?.close()));
        if (++this.count <= MOST_ANNOTATIONS) annotations?.push(burstAnnotation(event.burst, this.count, info));
      }
    }
  }

  *#doubts(): Generator<string> {
    const { noise, highestFloor, nonFiniteSamples, samples, leftOut } = this.search;
    const { extractor, annotations } = this.destinations;
    if (nonFiniteSamples > 0) yield `read ${plural(nonFiniteSamples, "NaN or infinite sample")} as zero`;
    if (!noise) {
      yield `${plural(samples, "sample")} cannot show the noise floor; give --floor`;
    } else if (noise.hidden) {
      yield "a steady signal lasts throughout, and was taken for the noise floor; give --floor, or pick a channel with --shift and --resample";
    } else if (highestFloor > 2 * noise.floor) {
      const [from, to] = [highestFloor, noise.floor].map((floor) => toDecibels(floor).toFixed(1));
      yield `the noise floor fell from ${from} to ${to} dBFS, so early bursts may be missing; give --floor ${to}`;
    }
    if (leftOut.count > 0) {
      const start = leftOut.start + (this.capture.info.firstSample ?? 0);
      const level = toDecibels(leftOut.margin);
      yield `left out ${plural(leftOut.count, "faint signal")}, up to ${level.toFixed(1)} dB above the floor, from sample ${start} on; ` +
        `pick the channel with --shift and --resample, or try --threshold ${Math.ceil(level)}`;
    }
    if (annotations && this.count > MOST_ANNOTATIONS) {
      yield `only the first ${formatCount(MOST_ANNOTATIONS)} bursts are annotated`;
    }
    if (extractor?.saturated) yield `${plural(extractor.saturated, "value")} saturated in the extracted files`;
    const stale = extractor?.staleFiles() ?? [];
    if (stale.length > 0) {
      const more = stale.length - MOST_NAMED;
      const names =
        more > 1 ? [...stale.slice(0, MOST_NAMED), `and ${formatCount(more)} more, up to ${stale.at(-1)}`] : stale;
      yield `${extractor?.folder} also holds ${plural(stale.length, "older file")}, which this run did not write: ${names.join(", ")}`;
    }
  }
}
