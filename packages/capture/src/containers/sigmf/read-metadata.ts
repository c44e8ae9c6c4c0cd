import { type Annotation, IqError, type SampleFormat, type Section } from "@bin/dsp";
import type { Task } from "@bin/dsp/internal";
import type { Contents } from "../../headers/container.js";
import { overruled } from "../../headers/overruled.js";
import { duration, parseTime } from "../../headers/time.js";
import { parseDatatype } from "./datatype.js";
import { Fields } from "./fields.js";
import { type JsonObject, parseJson } from "./json.js";
import { sdrangelFormat, sdrangelRate } from "./sdrangel.js";

export interface Metadata {
  readonly contents: Omit<Contents, "segments"> & { readonly format: SampleFormat };
  /** The file name of a non-conforming dataset. */
  readonly dataset?: string;
  readonly metadataOnly: boolean;
  readonly sha512?: string;
  /** Bytes that are not samples, each run before the sample that it names. */
  readonly headers: readonly { readonly start: number; readonly bytes: number }[];
  readonly trailingBytes: number;
}

interface Entry {
  readonly fields: Fields;
  readonly start: bigint;
}

function entriesOf(root: Fields, key: string, name: string, offset: bigint): Entry[] {
  const entries = root.list(key).map((item, index) => {
    const fields = new Fields(item, `${name}: ${key}[${index}]`);
    const start = fields.index("core:sample_start") ?? (key === "captures" && index === 0 ? offset : undefined);
    if (start === undefined) throw new IqError("bad-input", `${fields.place}: core:sample_start is missing`);
    return { fields, start };
  });
  return entries.sort((a, b) => Number(a.start - b.start));
}

/** `origin` is the index that the dataset's first sample has in these entries, and `offset` is `core:offset`. */
function sectionOf({ fields, start }: Entry, origin: bigint, offset: bigint, task: Task): Section {
  const datetime = fields.text("core:datetime");
  const startTime = datetime === undefined ? undefined : parseTime(datetime);
  if (datetime && startTime === undefined) {
    task.warn(
      "metadata",
      `${fields.place}: ignoring core:datetime, "${datetime}", which is not like 2024-01-31T12:00:00.5Z`,
    );
  }
  // iq counts from the dataset's first sample, so the place in a longer stream moves to the key that is meant for it.
  const globalIndex = fields.index("core:global_index") ?? (offset > 0n ? start - origin + offset : undefined);
  const centerFrequency = fields.number("core:frequency");
  return { start: Number(start - origin), centerFrequency, startTime, globalIndex, extra: fields.rest() };
}

function annotationOf({ fields, start }: Entry, origin: bigint): Annotation[] {
  const count = fields.index("core:sample_count");
  const first = start < origin ? origin : start;
  if (count !== undefined && start < origin && start + count <= origin) return [];
  return [
    {
      start: Number(first - origin),
      length: count === undefined ? undefined : Number(start + count - first),
      lowFrequency: fields.number("core:freq_lower_edge"),
      highFrequency: fields.number("core:freq_upper_edge"),
      label: typeof fields.rest()["core:label"] === "string" ? fields.text("core:label") : undefined,
      extra: fields.rest(),
    },
  ];
}

function readDatatype(global: Fields, from: SampleFormat | undefined, task: Task) {
  const text = global.text("core:datatype");
  const datatype = text === undefined ? undefined : parseDatatype(text);
  if (!datatype) {
    const fault = text === undefined ? " is missing" : `, "${text}", is not one like cf32_le, ci16_be or cu8`;
    return { format: overruled(`${global.place}: core:datatype${fault}`, from, task), real: false, text };
  }
  if (datatype.lacksOrder)
    task.warn("format", `${global.place}: core:datatype, "${text}", has no _le or _be; reading it as _le`);
  return { ...datatype, text };
}

function readEncoding(global: Fields, from: SampleFormat | undefined, task: Task) {
  const { format: stated, real, text } = readDatatype(global, from, task);
  const format = sdrangelFormat(global, stated);
  const channels = Number(global.index("core:num_channels") ?? 1n);
  if (channels === 0) throw new IqError("bad-input", `${global.place}: core:num_channels must be at least 1`);
  const what = real
    ? `a real-valued SigMF recording (${text})`
    : `a SigMF recording of ${channels} interleaved channels`;
  return { format, layout: real || channels > 1 ? { channels, real, what } : undefined };
}

/** The keys of `global` that say how to read the dataset. */
const STRUCTURAL =
  /^(core:(datatype|sample_rate|num_channels|offset|dataset|metadata_only|sha512|trailing_bytes|version|collection)|sdrangel:rx_bits)$/;

/** The schema allows no other keys at the top, so they move into `global`: but not those that would change its meaning. */
function strayKeys(root: Fields, task: Task): JsonObject {
  for (const key of Object.keys(root.rest()).filter((key) => STRUCTURAL.test(key))) {
    root.take(key);
    task.warn("metadata", `${root.place} has ${key} outside "global", so it is ignored`);
  }
  return root.rest();
}

export async function readMetadata(
  bytes: Uint8Array,
  name: string,
  from: SampleFormat | undefined,
  task: Task,
): Promise<Metadata> {
  const root = new Fields(await parseJson(bytes, name), `${name}: the metadata`);
  const global = new Fields(root.take("global"), `${name}: global`);
  const encoding = readEncoding(global, from, task);
  const statedRate = global.number("core:sample_rate") || undefined;
  if (statedRate !== undefined && statedRate < 0)
    throw new IqError("bad-input", `${global.place}: core:sample_rate is negative`);

  // Indices include core:offset by the specification, but not by every writer: then the first capture lies below it.
  const offset = global.index("core:offset") ?? 0n;
  const captures = entriesOf(root, "captures", name, offset);
  const notes = entriesOf(root, "annotations", name, offset);
  if (captures.length === 0) captures.push({ fields: new Fields({}, name), start: offset });
  const sampleRate = sdrangelRate(
    captures.map(({ fields }) => fields),
    statedRate,
    task,
  );
  const captureOrigin = captures[0]!.start < offset ? 0n : offset;
  const noteOrigin = captureOrigin === 0n && notes.some(({ start }) => start < offset) ? 0n : offset;
  if (noteOrigin !== offset) {
    task.warn("metadata", `${name}: some indices lie below core:offset; counting all from the dataset's first sample`);
  }

  const headers = captures
    .map(({ fields, start }) => ({
      start: Number(start - captureOrigin),
      bytes: Number(fields.index("core:header_bytes") ?? 0n),
    }))
    .filter((header) => header.bytes > 0);
  const sections = captures.map((entry) => sectionOf(entry, captureOrigin, offset, task));
  const first = sections.findLast(({ start }) => start === 0) ?? sections[0]!;
  const lead = first.start === 0 ? 0n : sampleRate === undefined ? undefined : duration(first.start, sampleRate);

  // These describe the files as they are, so none may reach a copy.
  const storage = {
    dataset: global.text("core:dataset"),
    metadataOnly: global.take("core:metadata_only") === true,
    sha512: global.text("core:sha512")?.trim().toLowerCase() || undefined,
    trailingBytes: Number(global.index("core:trailing_bytes") ?? 0n),
    headers,
  };
  global.take("core:version");
  global.take("core:collection");

  const contents = {
    ...encoding,
    sampleRate,
    centerFrequency: first.centerFrequency,
    startTime: first.startTime === undefined || lead === undefined ? undefined : first.startTime - lead,
    sections,
    annotations: notes.flatMap((entry) => annotationOf(entry, noteOrigin)),
    extra: { ...strayKeys(root, task), ...global.rest() },
  };
  return { ...storage, contents };
}
