import { IqError } from "@bin/dsp";
import { formatBytes, type Task } from "@bin/dsp/internal";
import { type Contents, frameBytes } from "../../headers/container.js";
import { skipped } from "../../sources/seeking.js";
import type { Source } from "../../sources/source.js";
import type { Metadata } from "./read-metadata.js";

/** A recording's contents, given its dataset: the `size` bytes at the source's reader, or all that follow. */
export function withDataset(metadata: Metadata, source: Source, size: number | undefined, task: Task): Contents {
  const { contents, headers, trailingBytes, sha512 } = metadata;
  if (size === undefined && trailingBytes > 0) {
    throw new IqError(
      "bad-input",
      `${source.name}: core:trailing_bytes needs a dataset of known size; unpack this one first`,
    );
  }
  const frame = frameBytes(contents.format, contents.layout);
  const end = (size ?? Infinity) - trailingBytes;
  if (end < 0)
    throw new IqError(
      "bad-input",
      `${source.name}: core:trailing_bytes is more than the dataset's ${formatBytes(size!)}`,
    );

  /** Each is bytes to pass over, and then bytes of samples. */
  const runs: { gap: number; bytes: number }[] = [];
  let position = 0;
  for (let index = -1; index < headers.length && position < end; index++) {
    const { start, bytes: gap } = headers[index] ?? { start: 0, bytes: 0 };
    const wanted = ((headers[index + 1]?.start ?? Infinity) - start) * frame;
    const bytes = Math.max(0, Math.min(wanted, end - position - gap));
    runs.push({ gap, bytes });
    position += gap + bytes;
  }
  const dataBytes = size === undefined ? undefined : runs.reduce((sum, { bytes }) => sum + bytes, 0);
  const lastStart = contents.sections?.at(-1)?.start ?? 0;
  if (dataBytes !== undefined && lastStart * frame > dataBytes) {
    task.warn(
      "cut-short",
      `${source.name}: the dataset seems cut short: it ends before sample ${lastStart}, where a capture starts`,
    );
  }

  async function* segments() {
    for (const { gap, bytes } of runs) {
      if (!(await skipped(source, gap))) return;
      yield bytes;
    }
  }
  const checksum = sha512 === undefined ? undefined : { sha512, bytes: size ?? Infinity };
  return { ...contents, source, dataBytes, checksum, segments: segments() };
}

/** The contents of a recording whose dataset is not there, which is a fault unless the metadata says so. */
export function withoutDataset({ contents, metadataOnly }: Metadata, name: string, dataset: string): Contents {
  if (!metadataOnly) throw new IqError("bad-input", `${name}: its samples should be in ${dataset}, which is missing`);
  const refuse = () => {
    throw new IqError("not-iq", `${name}: this is metadata alone (core:metadata_only), with no samples`);
  };
  return { ...contents, segments: { [Symbol.iterator]: refuse } };
}

export function checkDatasetName(dataset: string, name: string): void {
  if (/[/\\\0]|^\.{0,2}$|^[a-z]:/i.test(dataset)) {
    throw new IqError(
      "bad-input",
      `${name}: core:dataset, "${dataset}", must be a bare file name in the metadata's own folder`,
    );
  }
}
