import { IqError } from "@bin/dsp";
import { formatBytes, formatCount, option, type Task } from "@bin/dsp/internal";
import type { Output } from "../output/output.js";
import type { Source } from "../sources/source.js";
import type { SampleSink } from "./container.js";

/** The bytes of samples that a header declares at the reader's offset, or those that a shorter file has. */
export function presentBytes(source: Source, declared: number, task: Task): number {
  const present = Math.max(0, (source.size ?? Infinity) - source.reader.offset);
  if (declared <= present) return declared;
  task.warn(
    "cut-short",
    `${source.name}: the header says ${formatBytes(declared)} of samples, but the file is cut short ` +
      `after ${formatBytes(present)}; reading to its end`,
  );
  return present;
}

/**
 * Writes a header that holds the count of samples, and corrects it at the end if the output can seek. `header` gives
 * the same number of bytes for any count. For `undefined` it should claim all that follows, so that a recording that
 * is killed can still be read.
 */
export async function countedSink(
  output: Output,
  expected: number | undefined,
  header: (samples: number | undefined) => Uint8Array,
): Promise<SampleSink> {
  await output.write(header(expected));
  return {
    plainOutput: output,
    write: (bytes) => output.write(bytes),
    async finish(samples) {
      if (output.seekable) output.patch(0, header(samples));
      else if (expected !== undefined && samples !== expected) {
        const counts = `${formatCount(expected)} samples, but the input gave ${formatCount(samples)}`;
        throw new IqError("bad-output", `${output.name}: the header has gone out saying ${counts}`);
      }
      return undefined;
    },
  };
}

/** For a container that has no way to say "to the end". */
export function requireLength(output: Output, samples: number | undefined, container: string): void {
  if (samples !== undefined || output.seekable) return;
  throw new IqError(
    "bad-output",
    `${output.name}: ${container} starts with its length, which this input does not tell in advance; ` +
      `write to a file, or use ${option("container", "wav")} or raw`,
  );
}
