import { posix } from "node:path";
import type { Job } from "../../cli/job.js";
import { IqError, UsageError } from "../../errors.js";
import { openSource } from "../../sources/open.js";
import type { Source } from "../../sources/source.js";
import type { Contents, Hints, ReadContainer } from "../container.js";
import { presentBytes } from "../declared-length.js";
import { canSeek } from "../seeking.js";
import { checkDatasetName, withDataset, withoutDataset } from "./dataset.js";
import { pairName } from "./names.js";
import { readMetadata } from "./read-metadata.js";
import { readJsonBytes } from "./read-pair.js";
import { spool } from "./spool.js";
import { anotherArchiveFollows, type Member, members } from "./tar.js";

const META = /\.sigmf-meta$/i;

const listed = (names: readonly string[]) => names.slice(0, 8).join(", ") + (names.length > 8 ? " ..." : "");

/** Lists the members, and reads the metadata of the recording that is `wanted`, or of the first. */
async function survey(source: Source, wanted: string | undefined, job: Job) {
  const files = new Map<string, Member>();
  const recordings = new Set<string>();
  let meta: { path: string; bytes: Uint8Array } | undefined;
  for await (const member of members(source)) {
    await job.checkpoint();
    if (/^[/\\]|(^|[/\\])\.\.([/\\]|$)/.test(member.path)) {
      throw new IqError(`${source.name}: the path of the member "${member.path}" leads outside the archive`);
    }
    const path = posix.normalize(member.path);
    files.set(path, member);
    // macOS's tar adds a `._` twin of each file, for its attributes.
    if (!member.isFile || !META.test(path) || posix.basename(path).startsWith("._")) continue;
    const recording = path.replace(META, "");
    recordings.add(recording);
    const matches = wanted === undefined || wanted === recording || wanted === posix.basename(recording);
    // A later member replaces an earlier one of the same path.
    if (meta ? meta.path === path : matches) meta = { path, bytes: await readJsonBytes(source, member.size) };
  }
  if (await anotherArchiveFollows(source))
    job.warn(`${source.name}: another archive follows this one, and was not read`);
  return { files, recordings: [...recordings], meta };
}

/** A source at a member's first byte, and the bytes that it has. Gzip cannot seek, so it is opened again. */
async function reach(archive: Source, { offset, size }: Member, job: Job): Promise<[Source, number]> {
  if (canSeek(archive)) {
    await archive.reader.seek(offset);
    return [archive, presentBytes(archive, size, job)];
  }
  const again = await openSource(archive.path!, job);
  try {
    await again.reader.skip(offset);
    return [again, size];
  } catch (error) {
    await again.close();
    throw error;
  }
}

async function readRecording(archive: Source, job: Job, { from, recording }: Hints): Promise<Contents> {
  const { name } = archive;
  const { files, recordings, meta } = await survey(archive, recording, job);
  if (!meta && recordings.length > 0) {
    throw new UsageError(`${name}: no recording is named "${recording}"; it holds ${listed(recordings)}`);
  }
  if (!meta) {
    const data = [...files.values()].find(({ path, isFile }) => isFile && /\.sigmf-data$/i.test(path));
    if (!data) throw new IqError(`${name}: this is a tar archive with no SigMF recording; unpack it first`);
    if (!from)
      throw new IqError(`${name}: the archive has no .sigmf-meta, or is cut short; --from FORMAT reads its samples`);
    const [source, dataBytes] = await reach(archive, data, job);
    return { source, dataBytes, segments: [dataBytes] };
  }
  if (recordings.length > 1 && recording === undefined) {
    job.warn(
      `${name}: reading the first of ${recordings.length} recordings; --recording picks one of ${listed(recordings)}`,
    );
  }

  const metadata = await readMetadata(meta.bytes, `${name}: ${meta.path}`, job);
  const { dataset } = metadata;
  if (dataset !== undefined) checkDatasetName(dataset, name);
  const dataPath = dataset === undefined ? pairName(meta.path, "data") : posix.join(posix.dirname(meta.path), dataset);
  const data = files.get(dataPath);
  if (!data) return { ...withoutDataset(metadata, name, dataPath), recordings };
  if (!data.isFile) throw new IqError(`${name}: ${dataPath} is a link or a special file, which iq does not follow`);
  const [source, size] = await reach(archive, data, job);
  try {
    return { ...withDataset(metadata, source, size, job), recordings };
  } catch (error) {
    if (source !== archive) await source.close();
    throw error;
  }
}

/** The metadata usually follows the samples, so the archive is passed over twice, and a pipe must be copied. */
export const readArchive: ReadContainer = async (source, job, hints) => {
  if (canSeek(source) || (source.path !== undefined && !job.live)) return readRecording(source, job, hints);
  const copy = await spool(source, job);
  try {
    return { ...(await readRecording(copy, job, hints)), source: copy };
  } catch (error) {
    await copy.close();
    throw error;
  }
};
