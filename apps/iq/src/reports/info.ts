import type { CaptureInfo } from "@bin/capture";
import { isServer } from "../cli/operands.js";
import { printable, table } from "../cli/text.js";
import { formatCount, formatSeconds, formatSi } from "../cli/wording.js";

const CAPTURES_SHOWN = 8;

/** What `iq info --json` prints. */
export function infoReport(input: string, info: CaptureInfo, warnings: readonly string[]) {
  const origins = Object.entries(info.origins).map(([fact, origin]) => [fact, origin === "option" ? "flag" : origin]);
  return {
    input,
    ...info,
    origins: Object.fromEntries(origins) as Record<keyof typeof info.origins, Origin>,
    warnings,
  };
}

type Report = ReturnType<typeof infoReport>;
type Origin = string | null;
type Row = readonly string[];

const shown = <T>(value: T | null, show: (value: T) => string) => (value === null ? null : show(value));
const hertz = (frequency: number | null) => shown(frequency, (value) => formatSi(value, "Hz"));

function captureRows({ captures }: Report): Row[] {
  if (captures.length < 2) return [];
  const rows = captures.slice(0, CAPTURES_SHOWN).map(({ start, centerFrequency, startTime }, index) => {
    const facts = [hertz(centerFrequency), startTime].filter(Boolean).join(", ");
    return [index === 0 ? "Captures" : "", `from sample ${formatCount(start)}`, facts];
  });
  const more = captures.length - rows.length;
  return more > 0 ? [...rows, ["", `and ${formatCount(more)} more`]] : rows;
}

/** Each fact as its name, its value and a remark. */
export function infoRows(report: Report): Row[] {
  const { origins, localStartTime, annotationCount, recordings } = report;
  function factRow(label: string, value: string | null, origin: Origin, flag?: string): Row {
    if (value === null) return [label, "unknown", flag ? `give it with ${flag}` : ""];
    const header = isServer(report.input) ? "from the receiver" : undefined;
    const source = { flag: `from ${flag}`, assumed: `assumed; ${flag} names another`, header }[origin as string];
    return [label, value, source ?? `from the ${origin}`];
  }
  const optional = (label: string, value: string | null) => (value === null ? [] : [[label, value]]);
  const kind = `${formatCount(report.channels, "channel")} of ${report.format.startsWith("c") ? "I/Q" : "real values, not I/Q"}`;
  return [
    ["Container", report.container],
    factRow("Format", report.format, origins.format, "--from"),
    ...optional("Content", report.isIq ? null : kind),
    factRow(
      "Sample rate",
      shown(report.sampleRate, (rate) => formatSi(rate, "S/s")),
      origins.sampleRate,
      "--rate",
    ),
    factRow("Frequency", hertz(report.centerFrequency), origins.centerFrequency, "--freq"),
    ["Samples", shown(report.samples, formatCount) ?? "unknown"],
    ["Duration", shown(report.durationSeconds, formatSeconds) ?? "unknown"],
    report.startTime === null && localStartTime !== null
      ? ["Start time", localStartTime, "from the name, which gives no time zone"]
      : factRow("Start time", report.startTime, origins.startTime),
    ...captureRows(report),
    ...optional("Annotations", annotationCount > 0 ? formatCount(annotationCount) : null),
    ...optional("Hardware", report.hardware),
    ...optional("Description", report.description),
    ...optional("Recordings", recordings.length > 1 ? recordings.join(", ") : null),
    ...optional(
      "SHA-512",
      shown(report.verified, (ok) => (ok ? "matches" : "DOES NOT MATCH")),
    ),
  ];
}

/** The report as a table for people. */
export const describe = (report: Report): string => `${printable(report.input)}\n${table(infoRows(report), "  ")}`;
