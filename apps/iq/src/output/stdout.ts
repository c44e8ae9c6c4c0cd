import { fstatSync, writeSync } from "node:fs";
import { DescriptorOutput, StreamOutput } from "./descriptor.js";
import type { Output } from "./output.js";

/** Any pipe has room for this much, so writing it does not block. */
const SHORT_BYTES = 4096;

/** Opening process.stdout is slow, and one short report is often all that a command prints. */
class StdoutStream implements Output {
  readonly name = "stdout";
  readonly seekable = false;
  size = 0;
  #stream: StreamOutput | undefined;

  async write(bytes: Uint8Array): Promise<void> {
    let done = 0;
    if (this.size + bytes.length <= SHORT_BYTES && process.platform !== "win32") {
      try {
        done = writeSync(1, bytes);
      } catch {
        // The stream waits for a busy pipe, and reports any other fault.
      }
    }
    if (done < bytes.length) {
      this.#stream ??= new StreamOutput(this.name, process.stdout);
      await this.#stream.write(bytes.subarray(done));
    }
    this.size += bytes.length;
  }

  patch(): void {
    throw new Error("stdout cannot seek");
  }
}

let output: Output | undefined;

export function stdout(): Output {
  // For a file, process.stdout ignores a short write, and so would hide a full disk.
  output ??= fstatSync(1).isFile() ? new DescriptorOutput("stdout", 1, false) : new StdoutStream();
  return output;
}
