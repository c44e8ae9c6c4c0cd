import { type Annotation, formats, IqError, type SampleFormat, type Section } from "@bin/dsp";
import { formatSi, option, type SampleInfo } from "@bin/dsp/internal";
import { duration, MILLISECOND, SECOND } from "../headers/time.js";

export interface Part {
  readonly name: string;
  /** Only the last part's length may be unknown. */
  readonly info: SampleInfo;
}

export function checkRate(first: Part, part: Part): void {
  const [wanted, found] = [first, part].map(({ info }) => info.sampleRate?.value);
  if (wanted === found) return;
  const text = (rate: number | undefined) => (rate === undefined ? "unknown" : formatSi(rate, "S/s"));
  const advice = wanted && found ? "resample one of them first" : `if they are the same, give ${option("sampleRate")}`;
  const rates = `its sample rate is ${text(found)}, but that of ${first.name} is ${text(wanted)}`;
  throw new IqError("mismatch", `${part.name}: ${rates}; ${advice}`);
}

/** The parts' own format, or else a float that holds them all exactly. */
function commonFormat(parts: readonly Part[]): SampleFormat {
  const [first, ...others] = new Set(parts.map(({ info }) => info.format.value));
  if (others.length === 0) return first!;
  const isWide = ({ bits, kind }: SampleFormat) => bits > (kind === "float" ? 32 : 24);
  return [first!, ...others].some(isWide) ? formats.cf64 : formats.cf32;
}

/** How far a part's start time may be from the truth, since its name or header rounds it. */
function clockStep({ startTime, container }: SampleInfo): bigint {
  if (startTime?.origin === "name") return SECOND;
  return container === "wav" || container === "sdriq" ? MILLISECOND : 0n;
}

/** A part's sections, the first of which is at its sample 0 and has all that is known there. */
function sectionsOf(info: SampleInfo): [Section, ...Section[]] {
  const first = {
    ...info.sections.findLast(({ start }) => start === 0),
    start: 0,
    centerFrequency: info.centerFrequency?.value,
    startTime: info.startTime?.value,
  };
  return [first, ...info.sections.filter(({ start }) => start > 0 && start < (info.samples ?? Infinity))];
}

/** Whether `next` tells nothing that `last` does not: the same tuning, and a clock and a count that run on. */
function continues(last: Section, next: Section, rate: number | undefined, step: bigint): boolean {
  const samples = next.start - last.start;
  if (next.centerFrequency !== last.centerFrequency) return false;
  if (Object.entries(next.extra ?? {}).some(([key, value]) => last.extra?.[key] !== value)) return false;
  if (next.globalIndex !== undefined && next.globalIndex !== (last.globalIndex ?? 0n) + BigInt(samples)) return false;
  if (next.startTime === undefined) return true;
  if (last.startTime === undefined || rate === undefined) return false;
  const jump = next.startTime - last.startTime - duration(samples, rate);
  return (jump < 0n ? -jump : jump) <= step + duration(0.5, rate) + 1n;
}

/** The metadata of parts that follow one another. Their rates must agree. */
export function joinedInfo(parts: readonly Part[]): SampleInfo {
  const first = parts[0]!.info;
  const sections: Section[] = [];
  const annotations: Annotation[] = [];
  let offset = 0;
  let step = 0n;
  for (const { info } of parts) {
    if (info.samples === 0) continue;
    const own = sectionsOf(info);
    const [opening, ...later] = own.map((section) => ({ ...section, start: section.start + offset }));
    const last = sections.at(-1);
    if (clockStep(info) > step) step = clockStep(info);
    if (!last || !continues(last, opening!, first.sampleRate?.value, step)) sections.push(opening!);
    for (const section of later) sections.push(section);

    const end = info.samples ?? Infinity;
    for (const annotation of info.annotations.filter(({ start }) => start < end)) {
      // One with no length runs to the end of its section, which must not now reach into the next part.
      const isOpen = annotation.length === undefined && annotation.start >= own.at(-1)!.start && end < Infinity;
      const length = isOpen
        ? end - annotation.start
        : annotation.length && Math.min(annotation.length, end - annotation.start);
      annotations.push({ ...annotation, start: annotation.start + offset, length });
    }
    offset += end;
  }
  const format = commonFormat(parts);
  return {
    ...first,
    format: format === first.format.value ? first.format : { value: format, origin: "stage" },
    samples: offset === Infinity ? undefined : offset,
    sha512: undefined,
    sections,
    annotations,
  };
}
