import { UsageError } from "./errors.js";

/** One `--flag`. Flags are data, so that help, parsing and the interface snapshot all come from one declaration. */
export interface Flag<T = unknown> {
  readonly help: string;
  /** The value's name in help, such as `HZ`. A flag without one is a switch. */
  readonly value?: string;
  readonly short?: string;
  /** Whether it may be given several times; its option is then a list. */
  readonly repeats?: true;
  /** Throws a `UsageError` that says what to write; the caller adds the flag's name and the text. */
  parse(text: string): T;
  /** A warning about a value that is valid but probably a slip. The caller puts the flag's name and the text before it. */
  doubt?(text: string, options: Readonly<Record<string, unknown>>): string | undefined;
}

/** Keyed by the flag's name without its dashes. */
export type Flags = Record<string, Flag>;

export type Options<F extends Flags> = {
  readonly [Name in keyof F]?: F[Name] extends { repeats: true }
    ? ReturnType<F[Name]["parse"]>[]
    : ReturnType<F[Name]["parse"]>;
};

export const switchFlag = (help: string): Flag<boolean> => ({ help, parse: () => true });

export const valueFlag = <T>(value: string, help: string, parse: (text: string) => T): Flag<T> => ({
  value,
  help,
  parse,
});

export const repeated = <T>(flag: Flag<T>): Flag<T> & { repeats: true } => ({ ...flag, repeats: true });

export function oneOf<const Choice extends string>(choices: readonly Choice[]): (text: string) => Choice {
  return (text) => {
    const choice = choices.find((name) => name === text.toLowerCase());
    if (choice === undefined) throw new UsageError(`choose one of ${choices.join(", ")}`);
    return choice;
  };
}

/** The parts of a value such as `25k:-20`. */
export function partsOf(text: string, least: number, most: number, example: string): string[] {
  const parts = text.split(":");
  if (parts.length < least || parts.length > most) throw new UsageError(`expected something like ${example}`);
  return parts;
}

/** Every command has these. */
export const commonFlags = {
  strict: switchFlag("fail on any warning"),
  quiet: { ...switchFlag("no progress or summary"), short: "q" },
  help: { ...switchFlag("show this help"), short: "h" },
};

export const forceFlag = { force: switchFlag("overwrite an existing output") };

export const jsonFlag = { json: switchFlag("print one line of JSON for each input") };
