import { parse, safeParse } from "@bin/core";
import { findFormat, IqError, type SampleFormat } from "@bin/dsp";
import { formatCount, type Task } from "@bin/dsp/internal";
import type { Contents, ReadContainer } from "../../headers/container.js";
import { checkSize, MAX_METADATA_BYTES, MAX_PARTS } from "../../headers/limits.js";
import { overruled } from "../../headers/overruled.js";
import { canSeek } from "../../sources/seeking.js";
import type { Source } from "../../sources/source.js";
import { readAuxi, withSdrangelTime } from "./auxi.js";
import { type Bodies, nextChunk, takeChunk } from "./chunks.js";
import { fileData, isPlaceholder, streamData } from "./data-size.js";
import { ds64Body, EXTENSIBLE, FLOAT, fmtBody, fmtExtension, NO_SIZE, PCM, riffHeader } from "./grammar.js";

/** Reads up to the first sample, and returns the data chunk's 32-bit size. */
async function findData(source: Source, bodies: Bodies, task: Task): Promise<number> {
  const { name, reader } = source;
  for (let count = 0; count < MAX_PARTS; count++) {
    const chunk = await nextChunk(source);
    if (!chunk && (await reader.peekBytes(8)).length === 8) {
      throw new IqError("bad-input", `${name}: the WAV header is damaged: no chunk starts at byte ${reader.offset}`);
    }
    if (chunk?.id === "data") return chunk.size;
    if (chunk)
      checkSize(name, `the header, with its ${chunk.id.trim()} chunk,`, reader.offset + chunk.size, MAX_METADATA_BYTES);
    if (!chunk || !(await takeChunk(source, chunk, bodies))) {
      throw new IqError("bad-input", `${name}: the WAV is cut short: it ends before its data chunk`);
    }
    await task.checkpoint(source);
  }
  throw new IqError("limit", `${name}: the WAV has no samples within the limit of ${formatCount(MAX_PARTS)} chunks`);
}

type Fmt = Pick<Contents, "format" | "sampleRate" | "layout">;

function readFmt(body: Uint8Array | undefined, name: string, from: SampleFormat | undefined, task: Task): Fmt {
  if (!body) return { format: overruled(`${name}: the WAV has no fmt chunk before its samples`, from, task) };
  if (body.length < fmtBody.minSize)
    return { format: overruled(`${name}: the WAV's fmt chunk is too short`, from, task) };
  const { channels, rate, frameBytes, bits, ...fmt } = parse(fmtBody, body);
  const refuse = (why: string) => ({ format: overruled(`${name}: ${why}`, from, task), sampleRate: rate || undefined });
  const extension = safeParse(fmtExtension, fmt.extension);
  const encoding = fmt.encoding === EXTENSIBLE && extension.ok ? extension.value.encoding : fmt.encoding;
  if (encoding !== PCM && encoding !== FLOAT) {
    const code = `0x${encoding.toString(16)}`;
    return refuse(`the WAV's encoding (${code}) is not PCM or float; sox or ffmpeg can convert it`);
  }
  if (channels === 0) return refuse("the WAV's header says that it has no channels");

  // Fewer bits than the word holds are at its top, so the word's size alone fixes the scale.
  const needed = Math.ceil(bits / 8) * 8;
  const stored = (frameBytes / channels) * 8;
  const width = stored > needed && stored <= 32 && stored % 8 === 0 ? stored : needed;
  const format = findFormat(`c${encoding === FLOAT ? "f" : width === 8 ? "u" : "s"}${width}`);
  if (!format) return refuse(`iq cannot read ${bits}-bit ${encoding === FLOAT ? "float" : "PCM"} WAV`);
  const what = channels === 1 ? "a mono WAV" : `a WAV of ${channels} channels`;
  return { format, sampleRate: rate || undefined, layout: channels === 2 ? undefined : { channels, real: true, what } };
}

export const readWav: ReadContainer = async (source, task, { from }) => {
  const { name, reader } = source;
  const bodies: Bodies = new Map();
  bodies.set("RIFF", Uint8Array.from(await reader.peekBytes(riffHeader.minSize)));
  const riff = await reader.read(riffHeader);
  const shortSize = await findData(source, bodies, task);
  const ds64 = bodies.get("ds64");
  const longSize = ds64 && ds64.length >= ds64Body.minSize ? parse(ds64Body, ds64).dataBytes : 0n;
  const declared = longSize === 0n ? shortSize : longSize >= 2n ** 63n - 1n ? NO_SIZE : Number(longSize);

  const bytesAfter = riff.size === NO_SIZE ? 0 : 8 + riff.size - reader.offset - declared;
  const mayHaveMoreData = bodies.has("kiwi") || bytesAfter >= 8 + declared;

  const data = canSeek(source)
    ? await fileData(source, declared, bodies, task)
    : { segments: streamData(source, declared, bodies, task) };
  const fmt = readFmt(bodies.get("fmt "), name, from, task);
  const auxi = bodies.get("auxi");
  const claims = auxi && (await readAuxi(auxi));
  if (auxi && !claims)
    task.warn("metadata", `${name}: the auxi chunk is damaged, so its frequency and time are not used`);
  const declaredBytes = isPlaceholder(declared) || mayHaveMoreData ? undefined : declared;
  return { ...(claims && withSdrangelTime(claims, source.fileName)), ...fmt, ...data, declaredBytes };
};
