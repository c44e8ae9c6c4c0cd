import { GrammarError, type Parser, safeParse } from "@bin/core";
import { pattern } from "@bin/core/pattern";
import { IqError, option } from "../base/errors.js";
import { bitsOf } from "./bit-text.js";

export type Fields = Record<string, unknown>;

/** A pattern's opening with any comments before it, and its segments. */
const PARTS = /^((?:\s|%.*\n)*<<)((?:"(?:\\.|[^"\\])*"|\$\\?.|%.*\n|[^"$%])*?)>>(?:\s|%.*(?:\n|$))*$/;

function tryPattern(text: string): Parser<Fields> | GrammarError {
  try {
    return pattern(text);
  } catch (error) {
    if (error instanceof GrammarError) return error;
    throw error;
  }
}

/**
 * A pattern covers whole bytes, and a row need not. So the row is padded at its front, and there is a parser for each
 * amount of padding. It skips that, and whatever the user's segments leave over, unless the last of them takes the rest.
 */
function parsersOf(text: string): (Parser<Fields> | undefined)[] {
  const [, opening, segments] = PARTS.exec(text) ?? [];
  const parsers = Array.from({ length: opening ? 8 : 0 }, (_, padding) => {
    const tried = [", _/bits", ""].map((rest) => tryPattern(`${opening}_:${padding}, ${segments}${rest}>>`));
    return tried.find((parser): parser is Parser<Fields> => !(parser instanceof GrammarError));
  });
  if (parsers.some(Boolean)) return parsers;
  // The text as it was given has the same fault, with the caret in the right place.
  const cause = tryPattern(text);
  if (!(cause instanceof GrammarError)) throw new IqError("bad-option", `${option("pattern")} has no segments`);
  throw new IqError("bad-option", cause.message.split("\n")[0]!.replace(/^pattern/, option("pattern")), { cause });
}

/** The pattern sees no more than this after a sync, so that a long row with many of them is still quick. */
const MOST_BITS_AFTER_SYNC = 2 ** 14;

/** Returns a function that reads a row's fields: at its start, or after the first `sync` that the pattern follows. */
export function fieldReader(text: string, sync: string | undefined): (row: string) => Fields | undefined {
  const parsers = parsersOf(text);
  const mark = sync === undefined ? "" : bitsOf(sync);
  if (mark === undefined) {
    throw new IqError("bad-option", `${option("sync")} must be bits such as 1101, or hex such as 0x2dd4`);
  }
  const read = (bits: string) => {
    const padding = -bits.length & 7;
    const bytes = new Uint8Array((padding + bits.length) / 8);
    for (let at = 0; at < bits.length; at++) {
      if (bits[at] === "1") bytes[(padding + at) >> 3]! |= 128 >> ((padding + at) & 7);
    }
    const parser = parsers[padding];
    const result = parser && safeParse(parser, bytes);
    return result?.ok ? result.value : undefined;
  };
  return (row) => {
    if (mark === "") return read(row);
    for (let at = row.indexOf(mark); at >= 0; at = row.indexOf(mark, at + 1)) {
      const fields = read(row.slice(at + mark.length, at + mark.length + MOST_BITS_AFTER_SYNC));
      if (fields) return fields;
    }
    return undefined;
  };
}
