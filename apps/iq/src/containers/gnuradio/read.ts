// The files of GNU Radio's File Meta Sink: segments that each have a header, inline or gathered in a .hdr file.

import { existsSync } from "node:fs";
import type { Job } from "../../cli/job.js";
import { formatBytes } from "../../cli/text.js";
import { IqError } from "../../errors.js";
import { openSource } from "../../sources/open.js";
import type { Source } from "../../sources/source.js";
import type { Contents, ReadContainer } from "../container.js";
import { presentBytes } from "../declared-length.js";
import { canSeek, type FileSource } from "../seeking.js";
import { refusePlaceholder } from "../sniff/foreign.js";
import { readHeader } from "./header.js";
import { detachedHeaders, SIGNATURE_BYTES, startsHeader } from "./recognise.js";
import { Timeline } from "./timeline.js";

const WINDOW_BYTES = 65536;

/** Several times a segment of the default length. With no header in so many bytes, there are taken to be no more. */
const SEARCH_BYTES = 2 ** 26;

/** Reads a header into the timeline, and returns the size that it declares: undefined at the end of the input. */
async function nextSegment(source: Source, timeline: Timeline, job: Job): Promise<number | undefined> {
  await job.checkpoint();
  if (await source.reader.atEnd()) return undefined;
  const header = await readHeader(source);
  if (header) timeline.enter(header);
  else if (timeline.sections.length > 0 && !job.signal.aborted)
    job.warn(`${source.name}: the last header is cut short`);
  return header?.bytes;
}

/** The samples of a segment that was never closed, up to the next header if there is one. */
async function* unclosedRuns({ name, reader, size }: Source, job: Job): AsyncGenerator<number> {
  for (let searched = 0; searched < SEARCH_BYTES; searched += WINDOW_BYTES) {
    const peeked = await reader.peekBytes(WINDOW_BYTES + SIGNATURE_BYTES);
    const window = Buffer.from(peeked.buffer, peeked.byteOffset, peeked.length);
    let mark = window.indexOf("\x07\x02\0", 1);
    while (mark > 0 && !startsHeader(window, mark - 1)) mark = window.indexOf("\x07\x02\0", mark + 1);
    const bytes = mark > 0 ? mark - 1 : Math.min(window.length, WINDOW_BYTES);
    if (bytes === 0) return;
    job.warn(`${name}: a header says 0 bytes of samples, but some follow it; reading them all`);
    yield bytes;
  }
  yield (size ?? Infinity) - reader.offset;
}

/** Yields each run of samples with the reader at its start, beginning with a segment that declares `bytes`. */
async function* inlineRuns(source: Source, bytes: number | undefined, timeline: Timeline, job: Job) {
  for (; bytes !== undefined; bytes = await nextSegment(source, timeline, job)) {
    for await (const run of bytes === 0 ? unclosedRuns(source, job) : [presentBytes(source, bytes, job)]) {
      yield run;
      timeline.bytes += run;
    }
    const next = await source.reader.peekBytes(SIGNATURE_BYTES);
    if (next.length === SIGNATURE_BYTES && !startsHeader(next)) {
      return job.warn(
        `${source.name}: no header is at byte ${source.reader.offset}, where one is due; ignoring the rest`,
      );
    }
  }
}

/** Hops from header to header first, to learn the length and the retunes. */
async function readInlineFile(source: FileSource, job: Job): Promise<Contents> {
  const { reader } = source;
  const timeline = new Timeline(source.name, job);
  const runs: [offset: number, bytes: number][] = [];
  for await (const bytes of inlineRuns(source, await nextSegment(source, timeline, job), timeline, job)) {
    runs.push([reader.offset, bytes]);
    await reader.seek(bytes, "current");
  }
  async function* segments() {
    for (const [offset, bytes] of runs) {
      await reader.seek(offset);
      yield bytes;
    }
  }
  return { ...timeline.contents, dataBytes: timeline.bytes, segments: segments() };
}

async function readInlineStream(source: Source, job: Job): Promise<Contents> {
  const timeline = new Timeline(source.name, job);
  const first = await nextSegment(source, timeline, job);
  async function* segments() {
    for await (const bytes of inlineRuns(source, first, timeline, job)) {
      const change = timeline.sections[1]?.start;
      if (change !== undefined) {
        job.warn(
          `${source.name}: the tuning or clock changes at sample ${change}, which iq keeps only from a plain file`,
        );
      }
      yield bytes;
    }
  }
  return { ...timeline.contents, segments: segments() };
}

/** The data file is plain samples, so its size counts for more than the headers' sum. */
async function readDetached(headers: Source, data: Source, insists: boolean, job: Job): Promise<Contents> {
  refusePlaceholder(data, insists, job);
  const timeline = new Timeline(headers.name, job);
  let unclosed = false;
  for (let bytes = await nextSegment(headers, timeline, job); bytes !== undefined; ) {
    timeline.bytes += bytes;
    unclosed = bytes === 0;
    bytes = await nextSegment(headers, timeline, job);
  }
  const { contents } = timeline;
  if (data.size !== undefined && data.size !== timeline.bytes) {
    const said = unclosed ? "ends with a header that says 0 bytes" : `counts ${formatBytes(timeline.bytes)} of samples`;
    job.warn(`${data.name}: ${headers.name} ${said}; reading all ${formatBytes(data.size)} that the file has`);
  }
  return { ...contents, dataBytes: data.size, segments: [data.size ?? Infinity] };
}

export const readGnuRadio: ReadContainer = async (source, job, { from }) => {
  const insists = from !== undefined;
  const { name, path = "" } = source;
  if (!startsHeader(source.head)) {
    const headers = await openSource(detachedHeaders(path)!, job);
    return readDetached(headers, source, insists, job).finally(() => headers.close());
  }
  if (!/\.hdr$/i.test(path)) return canSeek(source) ? readInlineFile(source, job) : readInlineStream(source, job);

  const dataPath = path.slice(0, -".hdr".length);
  if (!existsSync(dataPath)) throw new IqError(`${name}: its samples should be in ${dataPath}, which is missing`);
  const data = await openSource(dataPath, job);
  try {
    return { ...(await readDetached(source, data, insists, job)), source: data };
  } catch (error) {
    await data.close();
    throw error;
  }
};
