import type { Job } from "../../cli/job.js";
import { openSource } from "../../sources/open.js";
import { onlyPaddingFollows } from "../../sources/padding.js";
import type { Source } from "../../sources/source.js";
import { presentBytes } from "../declared-length.js";
import { canSeek } from "../seeking.js";
import type { Member } from "./member.js";
import { type Entry, entries } from "./tar.js";

/** A compressed archive cannot seek, so it is opened again. */
async function reach(archive: Source, { offset, size }: Entry, job: Job): Promise<[Source, number]> {
  if (canSeek(archive)) {
    await archive.reader.seek(offset);
    return [archive, presentBytes(archive, size, job)];
  }
  const again = await openSource(archive.path!, job, { insists: true });
  try {
    await again.reader.skip(offset);
    return [again, size];
  } catch (error) {
    await again.close();
    throw error;
  }
}

/** The members of a tar archive that can seek, or that has a path to be opened again by. */
export async function* tarMembers(archive: Source, job: Job): AsyncGenerator<Member> {
  async function checkEnd() {
    if (await onlyPaddingFollows(archive.reader, 0, () => job.checkpoint())) return;
    job.warn(`${archive.name}: more follows the archive's last whole member, and was not read`);
  }
  for await (const entry of entries(archive, checkEnd)) {
    yield { ...entry, readNow: (read) => read(archive), open: () => reach(archive, entry, job) };
  }
}
