import type { SavedBurst } from "@bin/capture";
import type { Job } from "../cli/job.js";
import { jsonLine } from "../cli/text.js";
import { frequencyText } from "./frequency-text.js";

/** Prints bursts as they are found, since a long capture can have any number. */
export interface Listing {
  add(burst: SavedBurst): Promise<void>;
  end(summary: Record<string, unknown>): Promise<void>;
}

export function jsonListing(job: Job): Listing {
  // Held back while it is short, so that an error seldom leaves half a line.
  let pending = '{"bursts":[';
  let separator = "";
  return {
    async add(burst) {
      pending += separator + jsonLine(burst).trimEnd();
      separator = ",";
      if (pending.length < 65536) return;
      await job.print(pending);
      pending = "";
    },
    end: (summary) => job.print(`${pending}],${jsonLine(summary).slice(1)}`),
  };
}

export function textListing(job: Job, rate: number | undefined): Listing {
  const text = frequencyText(rate === undefined ? undefined : Math.min(rate / 2, 1e5), (rate ?? 1) / 2000);
  const unit = rate === undefined ? "cyc/S" : text.unit;
  const fixed = (value: number | null, decimals: number) => (Number.isFinite(value) ? value!.toFixed(decimals) : "-");
  const hertz = (value: number, write: (value: number) => string) => (Number.isFinite(value) ? write(value) : "-");
  type Column = readonly [heading: string, cell: (burst: SavedBurst) => string];
  const times: Column[] = [
    ["     start s", (burst) => fixed(burst.startSeconds, 6)],
    ["  length ms", (burst) => fixed(1000 * burst.durationSeconds!, 3)],
  ];
  const columns: Column[] = [
    ["     start", (burst) => String(burst.start)],
    ["   length", (burst) => String(burst.length)],
    ...(rate === undefined ? [] : times),
    ["   dBFS", (burst) => fixed(burst.powerDbfs, 1)],
    ["  SNR dB", (burst) => fixed(burst.snrDb, 1)],
    [`  offset ${unit}`, (burst) => hertz(burst.frequency, text.signed)],
    [`  width ${unit}`, (burst) => hertz(burst.bandwidth, text.plain)],
  ];
  // The headings come to 80 columns. A long figure uses up the spaces before it, all but one.
  let heading = `${columns.map(([name]) => name).join("")}\n`;
  return {
    async add(burst) {
      const cells = columns.map(([name, cell], at) => cell(burst).padStart(name.length - (at > 0 ? 1 : 0)));
      await job.print(`${heading}${cells.join(" ")}\n`);
      heading = "";
    },
    end: async () => {},
  };
}
