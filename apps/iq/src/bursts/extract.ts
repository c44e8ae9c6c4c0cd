import { existsSync, mkdirSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Capture } from "../capture/capture.js";
import { cutInfo } from "../capture/cut.js";
import type { WriteOptions } from "../capture/write.js";
import type { Job } from "../cli/job.js";
import { pieces } from "../dsp/filter.js";
import { aboutFile, IqError } from "../errors.js";
import type { Output } from "../output/output.js";
import { withOutputs } from "../output/outputs.js";
import { Converter } from "../samples/converter.js";
import { BLOCK_SAMPLES, formatNamed, formats, type SampleFormat } from "../samples/format.js";

const READ_BY_RTL_433: readonly SampleFormat[] = [formats.cu8, formats.cs8, formats.cs16, formats.cf32];

/** As rtl_433 reads them: a number before `M` is the frequency, and one before `k` is the rate. */
export function burstFileName(count: number, frequency: number | undefined, rate: number | undefined, format: string) {
  const decimal = (value: number) => value.toFixed(9).replace(/\.?0+$/, "");
  const parts = [`g${String(count).padStart(3, "0")}`];
  if (frequency !== undefined && frequency > 0) parts.push(`${decimal(frequency / 1e6)}M`);
  if (rate !== undefined) parts.push(`${decimal(rate / 1e3)}k`);
  return `${parts.join("_")}.${format}`;
}

/** Whether `burstFileName` could have given this name. */
function isBurstFileName(name: string): boolean {
  const format = /^g\d{3,}(?:_[\d.]+M)?(?:_[\d.]+k)?\.(\w+)$/.exec(name)?.[1];
  return format !== undefined && formatNamed(format) !== undefined;
}

/** Node's own recursive mkdir never returns where a file system refuses folders with ENOENT, as /proc does. */
function makeFolder(path: string): void {
  const found = statSync(path, { throwIfNoEntry: false });
  if (found?.isDirectory()) return;
  if (found) throw new IqError(`${path}: this is a file, and --extract needs a folder`);
  if (dirname(path) !== path) makeFolder(dirname(path));
  mkdirSync(path);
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
    private readonly capture: Capture,
    private readonly options: WriteOptions,
    private readonly job: Job,
  ) {
    const input = capture.info.format.value;
    this.#format = options.to ?? (READ_BY_RTL_433.includes(input) ? input : formats.cf32);
    this.#converter = new Converter(formats.cf32, this.#format, capture.scale);
    try {
      makeFolder(folder);
      this.#older = new Set(options.force ? readdirSync(folder).filter(isBurstFileName) : []);
    } catch (error) {
      throw aboutFile(folder, error);
    }
  }

  /** Values that lay outside the files' format. */
  get saturated(): number {
    return this.#converter.saturated;
  }

  /** The files that would pass for this run's, in order. The input may be in the folder, and is not one. */
  staleFiles(): string[] {
    const isStale = (name: string) => {
      const file = statSync(join(this.folder, name), { throwIfNoEntry: false });
      return file?.isFile() && !this.job.isInput(file);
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
    while (this.job.live && !this.options.force && existsSync(path)) path = nextPath();
    this.#file = await new Promise<OpenFile>((opened, failed) => {
      const committed: Promise<void> = withOutputs(this.options, this.job, async (outputs) => {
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
      committed.catch(failed);
    });
  }

  async write(samples: Float32Array): Promise<void> {
    for (const piece of pieces(samples, BLOCK_SAMPLES)) {
      this.#converter.input.set(new Uint8Array(piece.buffer, piece.byteOffset, piece.byteLength));
      await this.#file!.output.write(this.#converter.convert(piece.length / 2));
    }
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
