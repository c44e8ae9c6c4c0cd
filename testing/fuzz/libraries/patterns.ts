import assert from "node:assert/strict";
import { GrammarError, type Parser, safeParse } from "@bin/core";
import { concat, fromHex, toHex } from "@bin/core/bytes";
import { pattern } from "@bin/core/pattern";
import { mutateBytes, mutateText } from "../mutate.js";
import type { Random } from "../random.js";
import type { Target } from "../target.js";
import { judge } from "./judge.js";

/** Each with bytes that match it. */
const PATTERNS: readonly (readonly [string, Uint8Array])[] = [
  ["<<4:4, Ihl:4, Len:16, Options:(Ihl*4-20)/binary, Rest/binary>>", fromHex("46 0020 01020304 05")],
  ['<<^name, ":", Value/string>>', concat("GITHUB:é")],
  ["<<a:3, b:13/little-signed, c:32/float, d:2/unit:32, _/bits>>", fromHex("2020 3fc00000 0102030405060708 ff")],
  ["<<n:8, x:n, y:(n div 2 + 1)/bits, n:8, r/bits>>", fromHex("06 0001 80")],
  [
    "<<c/utf8, d/utf16-little, e/utf32, g/grapheme, 0x10, 16#ff, $a>>",
    concat("é", fromHex("4100 00000042"), "x", [16, 255, 97]),
  ],
  ['<<-1:8/signed, 1.5:16/float, "a\\n"/utf8, s:^size/binary, t:(1 bsl 3)>>', fromHex("ff 3e00 610a 0102 03")],
];
const WORDS = [
  ...[
    "<<",
    ">>",
    ",",
    ":",
    "/",
    "-",
    "(",
    ")",
    "*",
    "+",
    "^",
    "_",
    '"',
    "$",
    "#",
    "\\x{",
    "0x",
    "e",
    "n",
    "a",
    "^size",
  ],
  ...[
    "integer",
    "float",
    "binary",
    "bits",
    "string",
    "grapheme",
    "utf8",
    "utf16",
    "utf32",
    "little",
    "native",
    "signed",
  ],
  ...["unit:", "-unit:256", ",z:1", ",_:n/bits", " div ", " rem ", " bsl ", " bsr ", " band ", " bnot ", "+1", "*n"],
];

const segmentsOf = (text: string) => text.slice(2, -2).split(", ");

/** Takes in a segment of another pattern, and leaves the end open, so that it may well still match. */
function crossed(random: Random, text: string): string {
  const segments = segmentsOf(text).slice(0, -1);
  segments.splice(
    random.below(segments.length + 1),
    random.below(2),
    random.pick(segmentsOf(random.pick(PATTERNS)[0])),
  );
  return `<<${segments.join(", ")}, _/bits>>`;
}

export const patternTarget: Target = async (random, note) => {
  const [sound, matching] = random.pick(PATTERNS);
  const base = random.chance(0.5) ? sound : crossed(random, sound);
  const text = random.chance(0.5) ? mutateText(random, base, WORDS) : base;
  const bytes = text === sound || random.chance(0.5) ? mutateBytes(random, matching) : matching;
  note(`${JSON.stringify(text)} on ${toHex(bytes)}`);
  let parser: Parser;
  try {
    parser = pattern(text, { name: "GITHUB", size: 2 });
    // A pattern that ends inside a byte is refused only when it runs outside `bitwise`.
    safeParse(parser, "");
  } catch (error) {
    if (!(error instanceof GrammarError)) throw error;
    assert(!/undefined|NaN|\[object /.test(error.message), error.message);
    return "error";
  }
  return judge(parser, bytes, random);
};
