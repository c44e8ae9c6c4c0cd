import type { Command } from "../cli/command.js";

interface Entry {
  readonly summary: string;
  /** A command's code loads only when it runs. */
  load(): Promise<{ default: Command }>;
}

export const commands: Readonly<Record<string, Entry>> = {
  convert: { summary: "Write a capture in another format", load: () => import("./convert.js") },
  stats: { summary: "Measure level, clipping, DC offset and I/Q balance", load: () => import("./stats.js") },
  dump: { summary: "Print samples as CSV", load: () => import("./dump.js") },
  generate: { summary: "Make a test capture of tones, bursts and noise", load: () => import("./generate.js") },
};
