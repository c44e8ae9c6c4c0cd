import { IqError } from "@bin/dsp";
import type { Task } from "@bin/dsp/internal";
import type { Contents } from "../headers/container.js";
import type { FileSource } from "../sources/seeking.js";
import { aboutFile } from "../system/errors.js";

/** Where the runs of samples lie in a file. It reads their bytes as if nothing lay between them. */
export class Runs {
  bytes = 0;
  /** For each run: its offset in the file, and how many bytes of samples come before it. */
  readonly #offsets: number[] = [];
  readonly #starts: number[] = [];

  private constructor(private readonly file: FileSource) {}

  /** Hops over a container's segments, and reads none of them. */
  static async find(file: FileSource, segments: Contents["segments"], task: Task): Promise<Runs> {
    const runs = new Runs(file);
    for await (const declared of segments) {
      const { offset } = file.reader;
      const bytes = Math.max(0, Math.min(declared, file.size - offset));
      runs.#offsets.push(offset);
      runs.#starts.push(runs.bytes);
      runs.bytes += bytes;
      if (bytes < declared) break;
      await file.reader.seek(bytes, "current");
      await task.checkpoint(file);
    }
    return runs;
  }

  /** Fills `target`. Calls may overlap. */
  async read(start: number, target: Uint8Array): Promise<void> {
    const { name, reader } = this.file;
    for (let done = 0; done < target.length; ) {
      const run = this.#runAt(start + done);
      const left = (this.#starts[run + 1] ?? this.bytes) - start - done;
      const offset = this.#offsets[run]! + start + done - this.#starts[run]!;
      // A reader takes its calls in order, so no other seek can come between these two.
      const calls = [reader.seek(offset), reader.readInto(target.subarray(done, done + left))] as const;
      const [, count] = await Promise.all(calls).catch((error) => Promise.reject(aboutFile(name, error)));
      if (count === 0) throw new IqError("bad-input", `${name}: the file has become shorter since it was opened`);
      done += count;
    }
  }

  /** The last run that starts at or before a byte. */
  #runAt(byte: number): number {
    let [low, high] = [0, this.#starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (this.#starts[middle]! <= byte) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
