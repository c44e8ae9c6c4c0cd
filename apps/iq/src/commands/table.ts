import type { Command } from "../cli/command.js";

interface Entry {
  readonly summary: string;
  /** A command's code loads only when it runs. */
  load(): Promise<{ default: Command }>;
}

export const commands: Readonly<Record<string, Entry>> = {
  convert: { summary: "Write a capture in another format", load: () => import("./convert.js") },
};
