import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { formats, IqError, type SampleFormat } from "@bin/dsp";
import { Converter, cutInfo, formatCount, option, type SampleSource } from "@bin/dsp/internal";
import { tunedName } from "../names/tuned-name.js";
import type { Output } from "../output/output.js";
import { withOutputs } from "../output/outputs.js";
import { aboutFile } from "../system/errors.js";
import { makeFolder } from "../system/folder.js";
import { isInput } from "../system/open-inputs.js";

/** The most files that a warning lists. */
const MOST_NAMED = 20;

const READ_BY_RTL_433: readonly SampleFormat[] = [formats.cu8, formats.cs8, formats.cs16, formats.cf32];

export const burstFileName = (count: number, frequency: number | undefined, rate: number | undefined, format: string) =>
  `${tunedName(`g${String(count).padStart(3, "0")}`, frequency, rate)}.${format}`;

/** Whether `burstFileName` could have given this name. */
function isBurstFileName(name: string): boolean {
  const format = /^g\d{3,}(?:_[\d.]+M)?(?:_[\d.]+k)?\.(\w+)$/.exec(name)?.[1];
  return format !== undefined && Object.hasOwn(formats, format);
}

const isTaken = (error: unknown) => error instanceof IqError && error.code === "exists";

/** rtl_433 names its own recordings as bursts are named, so the files that are there may be the only copies. */
function nameTaken(path: string): IqError {
  const danger = `${option("force")} overwrites it, and any other capture there that has a burst's name`;
  return new IqError("exists", `${path}: this exists already; name another folder, since ${danger}`);
}

interface OpenFile {
  readonly path: string;
  readonly output: Output;
  /** Ends the file's `withOutputs`: it commits the file, or discards it if given an error. */
  settle(error?: unknown): Promise<void>;
}

/** Writes each burst to a raw file of its own, which appears once it is complete. */
export class Extractor {
  readonly #format: SampleFormat;
  readonly #converter: Converter;
  /** With `force`, the names of an earlier run's files that have not been replaced. */
  readonly #older: Set<string>;
  #count = 0;
  #file: OpenFile | undefined;

  constructor(
    readonly folder: string,
    private readonly capture: SampleSource,
    private readonly options: { readonly format?: SampleFormat; readonly force?: boolean },
  ) {
    const input = capture.info.format.value;
    this.#format = options.format ?? (READ_BY_RTL_433.includes(input) ? input : formats.cf32);
    this.#converter = new Converter(formats.cf32, this.#format, capture.scale);
    makeFolder(folder);
    try {
      this.#older = new Set(options.force ? readdirSync(folder).filter(isBurstFileName) : []);
    } catch (error) {
      throw aboutFile(folder, error);
    }
  }

  /** Call it after the last burst. */
  warnOfDoubts(): void {
    const { name, task } = this.capture;
    const { saturated } = this.#converter;
    if (saturated > 0)
      task.warn("lossy", `${name}: ${formatCount(saturated, "value")} saturated in the extracted files`);
    const stale = this.#staleFiles();
    if (stale.length === 0) return;
    const more = stale.length - MOST_NAMED;
    const names =
      more > 1 ? [...stale.slice(0, MOST_NAMED), `and ${formatCount(more)} more, up to ${stale.at(-1)}`] : stale;
    const older = `${formatCount(stale.length, "older file")}, which this run did not write`;
    task.warn("doubtful", `${name}: ${this.folder} also holds ${older}: ${names.join(", ")}`);
  }

  /** The files that would pass for this run's, in order. The input may be in the folder, and is not one. */
  #staleFiles(): string[] {
    const isStale = (name: string) => {
      const file = statSync(join(this.folder, name), { bigint: true, throwIfNoEntry: false });
      return file?.isFile() && !isInput(file);
    };
    const count = (name: string) => Number.parseInt(name.slice(1), 10);
    return [...this.#older].filter(isStale).sort((a, b) => count(a) - count(b));
  }

  async open(start: number): Promise<void> {
    const { centerFrequency, sampleRate } = cutInfo({ ...this.capture.info, annotations: [] }, start);
    const nextPath = () =>
      join(this.folder, burstFileName(++this.#count, centerFrequency?.value, sampleRate?.value, this.#format.name));
    let path = nextPath();
    // A live burst will not come again, so it takes the next free number rather than fail.
    while (this.capture.live && !this.options.force && existsSync(path)) path = nextPath();
    this.#file = await new Promise<OpenFile>((opened, failed) => {
      const committed: Promise<void> = withOutputs(this.capture, this.options.force, async (outputs) => {
        const output = await outputs.open(path);
        await new Promise<void>((commit, discard) => {
          const settle = (error?: unknown) => {
            if (error === undefined) commit();
            else discard(error);
            return committed;
          };
          opened({ path, output, settle });
        });
      });
      committed.catch((error) => failed(isTaken(error) ? nameTaken(path) : error));
    });
  }

  async write(samples: Float32Array): Promise<void> {
    const bytes = new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength);
    for (const block of this.#converter.blocksOf(bytes)) await this.#file!.output.write(block);
  }

  /** Returns the finished file's path. */
  async close(): Promise<string> {
    const { path, settle } = this.#file!;
    this.#file = undefined;
    await settle();
    this.#older.delete(basename(path));
    return path;
  }

  /** Drops the file that `error` left unfinished. Those before it stay. */
  async abandon(error: unknown): Promise<void> {
    await this.#file?.settle(error).catch(() => {});
  }
}
