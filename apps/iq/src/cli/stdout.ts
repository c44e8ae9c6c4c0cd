import { fstatSync, writeSync } from "node:fs";
import type { ByteSink } from "@bin/capture";
import { DescriptorOutput, StreamSink } from "@bin/capture/internal";

/** Any pipe has room for this much, so writing it does not block. */
const SHORT_BYTES = 4096;

/** Opening process.stdout is slow, and one short report is often all that a command prints. */
class StdoutStream implements ByteSink {
  readonly name = "stdout";
  readonly borrows = true;
  #size = 0;
  #stream: StreamSink | undefined;

  async write(bytes: Uint8Array): Promise<void> {
    let done = 0;
    if (this.#size + bytes.length <= SHORT_BYTES && process.platform !== "win32") {
      try {
        done = writeSync(1, bytes);
      } catch {
        // The stream waits for a busy pipe, and reports any other fault.
      }
    }
    if (done < bytes.length) {
      this.#stream ??= new StreamSink(this.name, process.stdout);
      await this.#stream.write(bytes.subarray(done));
    }
    this.#size += bytes.length;
  }
}

let output: ByteSink | undefined;

export function stdout(): ByteSink {
  // For a file, process.stdout ignores a short write, and so would hide a full disk.
  output ??= fstatSync(1).isFile() ? new DescriptorOutput("stdout", 1, false) : new StdoutStream();
  return output;
}
