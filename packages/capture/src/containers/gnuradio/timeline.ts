import { IqError, type Section } from "@bin/dsp";
import { formatSi, type Task } from "@bin/dsp/internal";
import { type Contents, frameBytes } from "../../headers/container.js";
import { duration, isDate } from "../../headers/time.js";
import type { Header } from "./header.js";

/** Turns a file's many headers into sections: one for each retune or jump of the clock. */
export class Timeline {
  readonly sections: Section[] = [];
  /** Of samples, so far. */
  bytes = 0;
  #first: Header | undefined;
  #last: { header: Header; start: number } | undefined;

  constructor(
    private readonly name: string,
    private readonly task: Task,
  ) {}

  /** Notes the header of the samples that come next. */
  enter(header: Header): void {
    // GNU Radio leaves headers with no samples when tags arrive together, and then only the last holds.
    if (this.bytes === 0) this.#first = header;
    const { format, complex, sampleRate } = this.#first!;
    const start = Math.floor(this.bytes / frameBytes(format, { channels: 1, real: !complex }));
    if (header.format !== format || header.complex !== complex) {
      throw new IqError("bad-input", `${this.name}: the sample format changes at sample ${start}`);
    }
    if (header.sampleRate !== sampleRate && header.sampleRate !== this.#last?.header.sampleRate) {
      const rate = formatSi(header.sampleRate ?? 0, "S/s");
      this.task.warn(
        "metadata",
        `${this.name}: the rate changes to ${rate} at sample ${start}, but iq keeps to the first`,
      );
    }

    const { centerFrequency, time } = header;
    const jumps = start === 0 || this.#clockJumps(time, start);
    if (jumps || centerFrequency !== this.#last?.header.centerFrequency) {
      const before = this.sections.at(-1)!;
      const startTime = jumps ? time : this.#timeAt(start, before.startTime, before.start);
      if (before?.start === start) this.sections.pop();
      this.sections.push({ start, centerFrequency, startTime: startTime && isDate(startTime) ? startTime : undefined });
    }
    this.#last = { header, start };
  }

  get contents(): Omit<Contents, "segments"> {
    if (!this.#first) throw new IqError("bad-input", `${this.name}: the GNU Radio header is cut short`);
    const { format, complex, sampleRate } = this.#first;
    const { centerFrequency, startTime } = this.sections[0]!;
    const layout = complex ? undefined : { channels: 1, real: true, what: "a real-valued GNU Radio recording" };
    return { format, layout, sampleRate, centerFrequency, startTime, sections: [...this.sections] };
  }

  #timeAt(sample: number, time: bigint | undefined, from: number): bigint | undefined {
    const rate = this.#first?.sampleRate;
    return time === undefined || rate === undefined ? undefined : time + duration(sample - from, rate);
  }

  /** A header that a tag started repeats the time before it, and one that a full segment started counts on from it. */
  #clockJumps(time: bigint | undefined, start: number): boolean {
    const last = this.#last!;
    if (time === undefined || time === last.header.time) return false;
    const expected = this.#timeAt(start, last.header.time, last.start);
    const tolerance = Math.max(2, 0.5e9 / (this.#first?.sampleRate ?? Infinity));
    return expected === undefined || Math.abs(Number(time - expected)) > tolerance;
  }
}
