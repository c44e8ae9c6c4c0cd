import { parseArgs } from "node:util";
import { UsageError } from "./errors.js";
import type { Flag, Flags } from "./flags.js";
import { suggest } from "./suggest.js";

function parseValue(flag: Flag, name: string, text: string | undefined): unknown {
  if (flag.value === undefined && text !== undefined) throw new UsageError(`${name} takes no value`);
  if (flag.value !== undefined && (!text || text.startsWith("--"))) {
    throw new UsageError(`${name} needs a value: ${name} ${flag.value}`);
  }
  try {
    return flag.parse(text ?? "");
  } catch (error) {
    throw error instanceof UsageError ? new UsageError(`${name} ${text}: ${error.message}`) : error;
  }
}

export function parseArguments(command: string, args: string[], flags: Flags) {
  const declared = Object.entries(flags).map(([name, { value, short }]) => [
    name,
    { type: value === undefined ? "boolean" : "string", ...(short && { short }) },
  ]);
  // Strict mode would refuse `--shift -100k`, and its messages suggest nothing.
  const { tokens } = parseArgs({ args, options: Object.fromEntries(declared), strict: false, tokens: true });

  const operands: string[] = [];
  const options: Record<string, unknown> = {};
  const given = new Map<string, { rawName: string; value?: string }>();
  for (const token of tokens) {
    if (token.kind === "positional") operands.push(token.value);
    if (token.kind !== "option") continue;
    // `-force` is a long flag that lost a dash, and not `-f orce`.
    const isWord = token.inlineValue && /^-[a-z]{2}/i.test(args[token.index]!);
    if (isWord || !Object.hasOwn(flags, token.name)) {
      const typed = args[token.index]!.split("=")[0]!;
      const meant = suggest(typed.replace(/^-+/, ""), Object.keys(flags));
      const hint = meant ? `did you mean --${meant}?` : `see iq ${command} --help`;
      throw new UsageError(`${command} has no flag ${typed}; ${hint}`);
    }
    const flag = flags[token.name]!;
    const value = parseValue(flag, token.rawName, token.value);
    options[token.name] = flag.repeats ? [...((options[token.name] ?? []) as unknown[]), value] : value;
    given.set(token.name, token);
  }
  const doubts = [...given].flatMap(([name, { rawName, value = "" }]) => {
    const doubt = flags[name]!.doubt?.(value, options);
    return doubt === undefined ? [] : `${rawName} ${value} ${doubt}`;
  });
  return { operands, options, doubts };
}
