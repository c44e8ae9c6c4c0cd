import type { Flags, Options } from "./flags.js";
import type { Job } from "./job.js";

export interface Command<F extends Flags = Flags> {
  /** Names for help, such as `["in", "out"]`. `in...` is one or more. All but a last `out` are never overwritten. */
  readonly operands: readonly string[];
  /** Those in `commonFlags` are added. */
  readonly flags: F;
  /** Pairs of a command line and what it does. */
  readonly examples: readonly (readonly [string, string])[];
  /** `operands` has been checked to be as many as were declared. */
  run(operands: readonly string[], options: Options<F>, job: Job): Promise<void>;
}

export const defineCommand = <F extends Flags>(command: Command<F>): Command<F> => command;
