import { type BigIntStats, fstatSync, writeSync } from "node:fs";
import type { Writable } from "node:stream";
import { IqError } from "@bin/dsp";
import { refuseInput } from "../output/check.js";
import { DescriptorOutput, StreamSink } from "../output/descriptor.js";
import type { ByteSink } from "../output/destination.js";
import { filesOf } from "../read/input-files.js";
import { holdInputs, isSameFile } from "../system/open-inputs.js";

/** Any pipe has room for this much, so writing it does not block. */
const SHORT_BYTES = 4096;

const statsOf = (fd: number) => fstatSync(fd, { bigint: true });

/** A command's stdout, which the shell may have pointed at one of its inputs. */
export class StandardOutput implements ByteSink {
  readonly name = "stdout";
  readonly borrows = true;
  #size = 0;
  #sink: ByteSink | undefined;

  /** Opening the stream is slow, and one short report is often all that a command prints. */
  constructor(private readonly openStream: () => Writable) {}

  /** Throws if it is a file that is being read, and otherwise tells what it is. */
  check(): BigIntStats {
    const stats = statsOf(1);
    refuseInput(this.name, stats);
    return stats;
  }

  async write(bytes: Uint8Array): Promise<void> {
    // For a file, the stream ignores a short write, and so would hide a full disk.
    if (this.#size === 0 && !this.#sink && statsOf(1).isFile()) this.#sink = new DescriptorOutput(this.name, 1, false);
    let done = 0;
    if (!this.#sink && this.#size + bytes.length <= SHORT_BYTES && process.platform !== "win32") {
      try {
        done = writeSync(1, bytes);
      } catch {
        // The stream waits for a busy pipe, and reports any other fault.
      }
    }
    if (done < bytes.length) {
      this.#sink ??= new StreamSink(this.name, this.openStream());
      await this.#sink.write(bytes.subarray(done));
    }
    this.#size += bytes.length;
  }

  /**
   * Refuses inputs that it is one of, and guards them all from the start, since the output of one could replace the next.
   * Returns a function that ends the guard.
   */
  protectInputs(paths: readonly string[]): () => void {
    const stdout = statsOf(1);
    const files = paths.flatMap((path) => {
      const own = path === "-" || path === "/dev/stdin" ? [statsOf(0)] : filesOf(path);
      if (!stdout.isFile() || !own.some((file) => isSameFile(file, stdout))) return own;
      const fate = stdout.size === 0n ? "and the shell's > has emptied it" : "which is never overwritten";
      throw new IqError("is-input", `stdout: this is the input${path === "-" ? "" : ` ${path}`}, ${fate}`);
    });
    return holdInputs(files);
  }
}
