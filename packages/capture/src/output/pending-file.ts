import {
  type BigIntStats,
  closeSync,
  fchmodSync,
  fsyncSync,
  ftruncateSync,
  linkSync,
  lstatSync,
  openSync,
  readlinkSync,
  renameSync,
  unlinkSync,
} from "node:fs";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { IqError } from "@bin/dsp";
import { option } from "@bin/dsp/internal";
import { aboutFile, errorCode } from "../system/errors.js";
import { whenLetGo } from "../system/held-files.js";
import { realPath } from "../system/real-path.js";
import { DescriptorOutput } from "./descriptor.js";

export const alreadyExists = (name: string) =>
  new IqError("exists", `${name}: this exists already; ${option("force")} overwrites it`);

/** Where a write to `path` lands, even through a link to a file that does not exist yet. */
function followLinks(path: string): string {
  const place = join(realPath(dirname(path)), basename(path));
  if (!lstatSync(place, { bigint: true, throwIfNoEntry: false })?.isSymbolicLink()) return place;
  const next = readlinkSync(place);
  // Not `resolve`, which would fold a `..` that follows another link.
  return followLinks(isAbsolute(next) ? next : dirname(place) + sep + next);
}

/** A file that is written under a temporary name beside its own, and takes its name only on `commit`. */
export class PendingFile extends DescriptorOutput {
  readonly temporary: string;
  /** Where it will be, with links followed. */
  readonly target: string;
  readonly #replaces: boolean;
  #open = true;

  /** `old` is the file that now has the name. */
  constructor(name: string, old: BigIntStats | undefined) {
    const target = followLinks(name);
    // Not hidden: after a kill -9 it may be gigabytes, or the only copy of a live capture.
    const stem = [...basename(target)].slice(0, 56).join("");
    const temporary = join(dirname(target), `${stem}.${Math.random().toString(36).slice(2, 8)}.part`);
    super(name, openSync(temporary, "wx", old ? 0o600 : 0o666), true);
    this.temporary = temporary;
    this.target = target;
    this.#replaces = old !== undefined;
    try {
      if (old) fchmodSync(this.fd, Number(old.mode) & 0o777);
    } catch {
      // FAT and some network shares have no modes to keep.
    }
  }

  async appendInPlace(write: (fd: number, offset: number) => Promise<number>): Promise<number> {
    try {
      const bytes = await write(this.fd, this.size);
      this.size += bytes;
      // If the input shrank, a thread may have written past the end.
      ftruncateSync(this.fd, this.size);
      return bytes;
    } catch (error) {
      throw aboutFile(this.name, error);
    }
  }

  /** Late write errors show here. The data is flushed when a power cut could otherwise take the only copy. */
  close(irreplaceable: boolean): void {
    if (!this.#open) return;
    if (irreplaceable || this.#replaces) fsyncSync(this.fd);
    this.#open = false;
    closeSync(this.fd);
  }

  commit(force: boolean): void {
    if (!force && this.#link()) this.discard();
    else whenLetGo(this.name, () => renameSync(this.temporary, this.target));
  }

  /** A link fails where a rename would replace a file that appeared while we worked. */
  #link(): boolean {
    try {
      linkSync(this.temporary, this.target);
      return true;
    } catch {
      // Either that happened, or the file system has no hard links.
      if (lstatSync(this.target, { bigint: true, throwIfNoEntry: false })) throw alreadyExists(this.name);
      return false;
    }
  }

  discard(): void {
    if (this.#open) closeSync(this.fd);
    this.#open = false;
    try {
      whenLetGo(this.temporary, () => unlinkSync(this.temporary));
    } catch (error) {
      if (errorCode(error) !== "ENOENT") throw error;
    }
  }
}
