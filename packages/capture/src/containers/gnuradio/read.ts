// The files of GNU Radio's File Meta Sink: segments that each have a header, inline or gathered in a .hdr file.

import { existsSync } from "node:fs";
import { IqError } from "@bin/dsp";
import { formatBytes, type Task } from "@bin/dsp/internal";
import type { Contents, ReadContainer } from "../../headers/container.js";
import { presentBytes } from "../../headers/declared-length.js";
import { refusePlaceholder } from "../../sniff/foreign.js";
import { openSource } from "../../sources/open.js";
import { canSeek, type FileSource } from "../../sources/seeking.js";
import type { Source } from "../../sources/source.js";
import { readHeader } from "./header.js";
import { detachedHeaders, SIGNATURE_BYTES, startsHeader } from "./recognise.js";
import { Timeline } from "./timeline.js";

const WINDOW_BYTES = 65536;

/** Several times a segment of the default length. With no header in so many bytes, there are taken to be no more. */
const SEARCH_BYTES = 2 ** 26;

/** Reads a header into the timeline, and returns the size that it declares: undefined at the end of the input. */
async function nextSegment(source: Source, timeline: Timeline, task: Task): Promise<number | undefined> {
  await task.checkpoint(source);
  if (await source.reader.atEnd()) return undefined;
  const header = await readHeader(source);
  if (header) timeline.enter(header);
  else if (timeline.sections.length > 0 && !task.signal.aborted)
    task.warn("cut-short", `${source.name}: the last header is cut short`);
  return header?.bytes;
}

/** The samples of a segment that was never closed, up to the next header if there is one. */
async function* unclosedRuns({ name, reader, size }: Source, task: Task): AsyncGenerator<number> {
  for (let searched = 0; searched < SEARCH_BYTES; searched += WINDOW_BYTES) {
    const peeked = await reader.peekBytes(WINDOW_BYTES + SIGNATURE_BYTES);
    const window = Buffer.from(peeked.buffer, peeked.byteOffset, peeked.length);
    let mark = window.indexOf("\x07\x02\0", 1);
    while (mark > 0 && !startsHeader(window, mark - 1)) mark = window.indexOf("\x07\x02\0", mark + 1);
    const bytes = mark > 0 ? mark - 1 : Math.min(window.length, WINDOW_BYTES);
    if (bytes === 0) return;
    task.warn("cut-short", `${name}: a header says 0 bytes of samples, but some follow it; reading them all`);
    yield bytes;
  }
  yield (size ?? Infinity) - reader.offset;
}

/** Yields each run of samples with the reader at its start, beginning with a segment that declares `bytes`. */
async function* inlineRuns(source: Source, bytes: number | undefined, timeline: Timeline, task: Task) {
  for (; bytes !== undefined; bytes = await nextSegment(source, timeline, task)) {
    for await (const run of bytes === 0 ? unclosedRuns(source, task) : [presentBytes(source, bytes, task)]) {
      yield run;
      timeline.bytes += run;
    }
    const next = await source.reader.peekBytes(SIGNATURE_BYTES);
    if (next.length === SIGNATURE_BYTES && !startsHeader(next)) {
      return task.warn(
        "unread",
        `${source.name}: no header is at byte ${source.reader.offset}, where one is due; ignoring the rest`,
      );
    }
  }
}

/** Hops from header to header first, to learn the length and the retunes. */
async function readInlineFile(source: FileSource, task: Task): Promise<Contents> {
  const { reader } = source;
  const timeline = new Timeline(source.name, task);
  const runs: [offset: number, bytes: number][] = [];
  for await (const bytes of inlineRuns(source, await nextSegment(source, timeline, task), timeline, task)) {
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

async function readInlineStream(source: Source, task: Task): Promise<Contents> {
  const timeline = new Timeline(source.name, task);
  const first = await nextSegment(source, timeline, task);
  async function* segments() {
    for await (const bytes of inlineRuns(source, first, timeline, task)) {
      const change = timeline.sections[1]?.start;
      if (change !== undefined) {
        task.warn(
          "metadata",
          `${source.name}: the tuning or clock changes at sample ${change}, which iq keeps only from a plain file`,
        );
      }
      yield bytes;
    }
  }
  return { ...timeline.contents, segments: segments() };
}

/** The data file is plain samples, so its size counts for more than the headers' sum. */
async function readDetached(headers: Source, data: Source, insists: boolean, task: Task): Promise<Contents> {
  refusePlaceholder(data, insists, task);
  const timeline = new Timeline(headers.name, task);
  let unclosed = false;
  for (let bytes = await nextSegment(headers, timeline, task); bytes !== undefined; ) {
    timeline.bytes += bytes;
    unclosed = bytes === 0;
    bytes = await nextSegment(headers, timeline, task);
  }
  const { contents } = timeline;
  if (data.size !== undefined && data.size !== timeline.bytes) {
    const said = unclosed ? "ends with a header that says 0 bytes" : `counts ${formatBytes(timeline.bytes)} of samples`;
    task.warn(
      "cut-short",
      `${data.name}: ${headers.name} ${said}; reading all ${formatBytes(data.size)} that the file has`,
    );
  }
  return { ...contents, dataBytes: data.size, segments: [data.size ?? Infinity] };
}

export const readGnuRadio: ReadContainer = async (source, task, { from }) => {
  const insists = from !== undefined;
  const { name, path = "" } = source;
  if (!startsHeader(source.head)) {
    const headers = await openSource(detachedHeaders(path)!, task);
    return readDetached(headers, source, insists, task).finally(() => headers.close());
  }
  if (!/\.hdr$/i.test(path)) return canSeek(source) ? readInlineFile(source, task) : readInlineStream(source, task);

  const dataPath = path.slice(0, -".hdr".length);
  if (!existsSync(dataPath))
    throw new IqError("bad-input", `${name}: its samples should be in ${dataPath}, which is missing`);
  const data = await openSource(dataPath, task);
  try {
    return { ...(await readDetached(source, data, insists, task)), source: data };
  } catch (error) {
    await data.close();
    throw error;
  }
};
