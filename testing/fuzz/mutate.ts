import type { Random } from "./random.js";

const INTEGERS = [0n, 1n, 2n, 3n, 8n, 16n, 24n, 32n, 64n, 127n, 128n, 255n, 2n ** 20n, -1n, -2n, -8n].concat(
  [15n, 16n, 31n, 32n, 53n, 63n].flatMap((power) => [2n ** power - 1n, 2n ** power]),
);
const FLOATS = [NaN, Infinity, -Infinity, -0, -1, 0.5, 1e-9, 5e-324, 1e-300, 1e15, 1e300, Number.MAX_VALUE];
const NUMERALS = ["0", "-0", "-1", "1", "0.5", "53", "65", "1e-9", "1e-320", "1e15", "1e308", "1e999", "-1e308"].concat(
  ["2147483648", "4294967296", "9007199254740993", "18446744073709551615", "9".repeat(40), "0".repeat(400)],
);
const ODD_TEXT = [
  "",
  " ",
  "\0",
  "\n",
  "\x1b[2J",
  "\ud800",
  "\u202e",
  "é",
  "😀",
  "٣",
  "__proto__",
  "constructor",
].concat([..."\"'\\<>&%$()[]{}.,:-_"]);

/** Mostly one change, so that the rest of the input still carries a parser deep. */
function several<T>(random: Random, start: T, change: (value: T) => T): T {
  let value = change(start);
  while (random.chance(0.4)) value = change(value);
  return value;
}

function numberBytes(random: Random): Buffer {
  const bytes = Buffer.alloc(8);
  const isFloat = random.chance(0.25);
  if (isFloat) bytes.writeDoubleLE(random.pick(FLOATS));
  else bytes.writeBigUInt64LE(BigInt.asUintN(64, random.pick(INTEGERS)));
  const sized = bytes.subarray(0, isFloat ? 8 : random.pick([1, 2, 4, 4, 8]));
  return random.chance(0.5) ? sized.reverse() : sized;
}

export const mutateBytes = (random: Random, input: Uint8Array): Buffer =>
  several(random, Buffer.from(input), (bytes) => {
    // Headers come first, and their fields are often aligned.
    const reach = random.chance(0.5) ? Math.min(bytes.length, 200) : bytes.length;
    const at = random.below(reach + 1) & (random.chance(0.3) ? ~3 : ~0);
    const size = 1 + random.below(random.pick([2, 16, 300]));
    const splice = (count: number, ...parts: Uint8Array[]) =>
      Buffer.concat([bytes.subarray(0, at), ...parts, bytes.subarray(at + count)]);
    const overwrite = (part: Uint8Array) => splice(part.length, part);
    const from = random.below(bytes.length);
    return random.pick([
      () => overwrite(Uint8Array.of((bytes[at] ?? 0) ^ (1 << random.below(8)))),
      () => overwrite(Uint8Array.of((bytes[at] ?? 0) + random.below(9) - 4)),
      () => overwrite(Uint8Array.of(random.below(256))),
      () => overwrite(numberBytes(random)),
      () => overwrite(numberBytes(random)),
      () => overwrite(Buffer.alloc(size, random.pick([0, 0xff]))),
      () => overwrite(bytes.subarray(from, from + size)),
      () => splice(size),
      () => splice(bytes.length),
      () => splice(0, ...Array(random.pick([1, 1, 2, 300])).fill(bytes.subarray(at, at + size))),
    ])();
  });

/** `words` are the pieces that the text's own language is made of. */
export const mutateText = (random: Random, input: string, words: readonly string[]): string =>
  several(random, input, (text) => {
    const tokens = [...text.matchAll(/\d+|[a-z]+|[\s\S]/gi)];
    const numerals = tokens.filter(([token]) => /\d/.test(token));
    const replace = (token: RegExpExecArray | undefined, other: string) =>
      text.slice(0, token?.index) + other + (token ? text.slice(token.index + token[0].length) : "");
    const token = random.pick(tokens) as RegExpExecArray | undefined;
    const own = token?.[0] ?? "";
    const word = random.pick(random.chance(0.75) ? words : ODD_TEXT);
    const changed = random.pick([
      () => replace(token, word),
      () => replace(token, word + own),
      () => replace(token, ""),
      () => replace(random.pick(numerals), random.pick(NUMERALS)),
      () => replace(random.pick(numerals), String(random.below(100))),
      () =>
        replace(
          token,
          random
            .pick([own, word])
            .slice(0, 1000)
            .repeat(random.pick([2, 2, 3, 50, 20_000])),
        ),
      () => text.slice(0, token?.index),
    ])();
    return changed.slice(0, 200_000);
  });

const JSON_VALUES = ["null", "true", "[]", "{}", '""', '"7"', "[[]]", '{"__proto__":{"a":1}}', '{"toString":1}'].concat(
  ['{"isLosslessNumber":true}', `${"[".repeat(20_000)}${"]".repeat(20_000)}`],
);

/** Changes values and keeps the syntax, most of the time. */
export function mutateJson(random: Random, input: string, words: readonly string[]): Buffer {
  if (random.chance(0.1)) return mutateBytes(random, Buffer.from(input));
  if (random.chance(0.1)) return Buffer.from(mutateText(random, input, words));

  const parsed = JSON.parse(input);
  const places: [Record<string, unknown>, string][] = [];
  JSON.stringify(parsed, function (key, value) {
    if (key !== "") places.push([this, key]);
    return value;
  });
  // Some of these are not JavaScript values, so they go in afterwards, as text.
  const literals: string[] = [];
  const literal = (text: string) => `literal ${literals.push(text) - 1}`;
  several(random, undefined, () => {
    const [parent, key] = random.pick(places);
    const old = parent[key];
    if (random.chance(0.15)) delete parent[key];
    else if (random.chance(0.1)) parent[random.pick([...words, ...ODD_TEXT])] = old;
    else if (random.chance(0.25)) parent[key] = literal(random.pick(JSON_VALUES));
    else if (typeof old === "string") parent[key] = mutateText(random, old, words);
    else parent[key] = random.chance(0.3) ? random.below(200) : literal(random.pick(NUMERALS));
  });
  return Buffer.from(JSON.stringify(parsed).replace(/"literal (\d+)"/g, (text, index) => literals[index] ?? text));
}
