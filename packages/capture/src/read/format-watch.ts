import { formats, type SampleFormat } from "@bin/dsp";
import { option, type SampleInfo, type Task } from "@bin/dsp/internal";
import { FormatCheck } from "../sniff/format-check.js";
import type { Source } from "../sources/source.js";

/** Watches headerless samples for signs that they are being read in the wrong format. */
export interface FormatWatch {
  /** It has seen enough by seeking, and has no use for `add`. */
  readonly isSettled: boolean;
  /** Shows it bytes that were read, and their offset. */
  add(bytes: Uint8Array, offset: number): void;
  /** The format that the bytes plainly have, if it is not the one that they are read in. */
  likelierFormat(): SampleFormat | undefined;
  /** Warns of that, unless the user or the file's name chose the format. */
  warn(): void;
}

/** The formats that the check knows. Each of the others would pass for one of these. */
const JUDGED: readonly SampleFormat[] = [
  formats.cu8,
  formats.cs8,
  formats.cs16,
  formats.cs32,
  formats.cf32,
  formats.cf64,
];

/** A live input may never end, and its head is short, so it is judged again after this much. */
const LIVE_REVIEW_BYTES = 65536;

export async function watchFormat(source: Source, format: SampleInfo["format"], task: Task): Promise<FormatWatch> {
  const check = await FormatCheck.of(source);
  const likelierFormat = () => {
    const verdict = JUDGED.includes(format.value) ? check.verdict() : undefined;
    return verdict === format.value ? undefined : verdict;
  };
  const warn = () => {
    const likely = format.origin === "assumed" ? likelierFormat()?.name : undefined;
    if (!likely) return;
    const advice = `if so, use ${option("format", likely)}`;
    task.warn("format", `${source.name}: reading this as cu8, but it looks like ${likely}; ${advice}`);
  };
  let untilReview = source.live ? LIVE_REVIEW_BYTES : Infinity;
  function add(bytes: Uint8Array, offset: number) {
    if (bytes.length >= untilReview) {
      check.add(bytes.subarray(0, untilReview), offset);
      warn();
      untilReview = Infinity;
    }
    untilReview -= bytes.length;
    check.add(bytes, offset);
  }
  return { isSettled: check.isSettled, add, likelierFormat, warn };
}
