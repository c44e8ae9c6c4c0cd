const range = (first: number, count: number) =>
  Array.from({ length: count }, (_, index) => String.fromCodePoint(first + index));

let state = 1;
function pick<T>(items: readonly T[]): T {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return items[Math.floor((state / 2 ** 32) * items.length)]!;
}

const from = (items: readonly string[]) => () => pick(items);
const sometimes = (make: () => string, oneIn: number) => (pick(range(0, oneIn)) === "\0" ? make() : "");

const latin = from(range(0x61, 26));
const consonant = from(range(0x915, 37));
const person = from(["👩", "👨", "🧑"]);
const tone = from(range(0x1f3fb, 5));
const regional = from(range(0x1f1e6, 26));
const face = from(range(0x1f600, 80));

/** Each makes one cluster, at random, so that neither a branch predictor nor a cache can learn the text. */
const scripts = {
  ascii: latin,
  accented: () => sometimes(from(range(0xe0, 23)), 6) || latin() + sometimes(from(range(0x300, 5)), 10),
  cyrillic: from(range(0x430, 32)),
  arabic: () => pick(range(0x627, 20)) + sometimes(from(range(0x64b, 8)), 4),
  devanagari: () => consonant() + sometimes(() => `\u094d${consonant()}`, 5) + sometimes(from(range(0x93e, 15)), 2),
  han: from(range(0x4e00, 3000)),
  hangul: from(range(0xac00, 11172)),
  emoji: () => pick([face, face, () => regional() + regional(), () => `${person()}${tone()}\u200d🔬`])(),
};

/** About `size` bytes: lines of eight words, each line in one script. */
function text(size: number, makers: readonly (() => string)[]): Uint8Array {
  const lines = [];
  for (let total = 0; total < size; total += lines.at(-1)!.length) {
    const make = pick(makers);
    const word = () => Array.from({ length: pick([2, 3, 4, 5, 6, 8]) }, make).join("");
    lines.push(Buffer.from(`${Array.from({ length: 8 }, word).join(" ")}\n`));
  }
  return new Uint8Array(Buffer.concat(lines));
}

export const texts = {
  mixed: text(1 << 16, Object.values(scripts)),
  "mixed, 1 MiB": text(1 << 20, Object.values(scripts)),
  ascii: text(1 << 16, [scripts.ascii]),
  han: text(1 << 16, [scripts.han]),
  devanagari: text(1 << 16, [scripts.devanagari]),
  emoji: text(1 << 16, [scripts.emoji]),
};
