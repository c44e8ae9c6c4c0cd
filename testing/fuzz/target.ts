import type { Random } from "./random.js";

/**
 * Makes one damaged input and runs it, in an empty folder. It says whether the outcome was a value or a clear error,
 * and throws on any other. `note` records what was tried, for the report.
 */
export type Target = (random: Random, note: (text: string) => void) => Promise<"value" | "error">;
