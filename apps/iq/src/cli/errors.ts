import { IqError, type IqErrorCode } from "@bin/dsp";

/** A mistake on the command line. */
export class UsageError extends IqError {
  constructor(message: string) {
    super("bad-option", message);
  }
}

/** A signal stopped work that can be done again. */
export class Interrupted extends Error {}

const USAGE: readonly IqErrorCode[] = ["bad-option", "unknown-rate", "unwritable"];

export const exitCodeOf = ({ code }: IqError): number => (USAGE.includes(code) ? 2 : 1);

/** Whatever read our output has gone, as `head` does. That is no failure. */
export const isClosedOutput = (error: unknown): boolean => error instanceof IqError && error.code === "closed";
