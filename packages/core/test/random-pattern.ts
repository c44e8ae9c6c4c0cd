// Random patterns in the syntax that Erlang and we share, with inputs that often match. Our own parser only steers the
// input towards a match; Erlang says what the answer is.
import { encode, safeParse } from "../src/index.js";
import { pattern } from "../src/pattern/index.js";

const CODES = [0, 65, 127, 128, 233, 0x7ff, 0x800, 0x20ac, 0xd7ff, 0xe000, 0xfffe, 0xffff, 0x10000, 0x1f600, 0x10ffff];
const WIDTHS = [
  0, 1, 2, 3, 4, 5, 7, 8, 9, 12, 15, 16, 17, 24, 31, 32, 33, 40, 48, 52, 53, 54, 56, 63, 64, 65, 100, 128,
];
const OPERATORS = ["+", "-", "*", "div", "rem", "band", "bor", "bxor", "bsl", "bsr"];
const STRINGS = [
  '""',
  '"a,b"',
  '"%>>"',
  '"é"',
  '"€"',
  '"\\n\\e\\s\\d\\0"',
  '"\\x41\\x{42}\\103"',
  '"\\^a\\"\\\\"',
  '"a" "b"',
];
const CHARACTERS = ["$a", "$,", "$%", '$"', "$\\n", "$\\x{20ac}", "$\\377", "$é", "-$a"];

export function randomCases(seed, count) {
  let state = seed >>> 0;
  function below(n) {
    state = (state + 0x9e3779b9) >>> 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    return (Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97) >>> 8) % n;
  }
  const pick = (list) => list[below(list.length)];
  const order = () => pick(["", "", "big", "little", "little", "native"]);
  const sign = () => pick(["", "unsigned", "signed"]);

  function specifiers(...words) {
    const given = words.filter(Boolean);
    given.push(...given.splice(0, below(3)));
    return given.length > 0 ? `/${given.join("-")}` : "";
  }

  function expression(bound, depth) {
    const variable = pick(bound);
    if (depth === 0) {
      if (below(3) === 0) return pick(["0", "1", "2", "3", "8", "-1", "-3", "16#f", "33", "18446744073709551617"]);
      if (variable.kind === "bits") return `${pick(["byte_size", "bit_size", "size"])}(${variable.name})`;
      return variable.kind === "float"
        ? `${pick(["trunc", "round", "ceil", "floor"])}(${variable.name})`
        : variable.name;
    }
    const inner = () => expression(bound, below(depth));
    return pick([
      () => `${inner()} ${pick(OPERATORS)} ${inner()}`,
      () => `${inner()} ${pick(OPERATORS)} ${1 + below(9)}`,
      () => `(${inner()}) ${pick(OPERATORS)} (${inner()})`,
      () => `${pick(["abs", "bnot ", "-", "+"])}(${inner()})`,
      () => `${pick(["trunc", "round", "ceil", "floor"])}((${inner()}) / ${pick(["2", "8", "-2.5", inner()])})`,
    ])();
  }

  function size(bound, stated) {
    if (bound.length === 0 || below(5) < 3) return stated;
    const text = expression(bound, below(4));
    // Erlang shifts by any amount that fits in memory. The mask keeps the judge quick.
    const tame =
      /bs[lr] (?!\d\b)/.test(text) && bound.some((variable) => !variable.small && text.includes(variable.name));
    if (tame) return stated;
    return pick([pick(bound).name, `(${text})`, `((${text}) band 15)`, `(abs(${text}) rem 70)`, `((${text}) * 8)`]);
  }

  /** A segment's size and type, the kind of its value, and a value that it can hold. */
  function format(bound) {
    const unit = () => (below(5) === 0 ? `unit:${pick([1, 2, 3, 4, 8, 16])}` : "");
    const integer = (tail, small) => ({ tail, kind: "integer", small, value: pick([0, 1, 2, 5, -1, -3, 200]) });
    return pick([
      () => integer(`:${1 + below(4)}${specifiers(sign())}`, true),
      () => integer(specifiers(sign(), order()), true),
      () => integer(`:${size(bound, pick(WIDTHS))}${specifiers(pick(["", "integer"]), sign(), order(), unit())}`),
      () => integer(`:${size(bound, below(70))}${specifiers(sign(), order())}`),
      () => ({
        tail: pick([
          specifiers("float", order()),
          `:${size(bound, pick([16, 32, 64]))}${specifiers("float", order())}`,
        ]),
        kind: "float",
        value: pick([0, -0, 1.5, -2.5, 0.5, 3, 0.1, 6e-8, 65504]),
      }),
      () => ({ tail: `:${size(bound, below(4))}${specifiers("binary", unit())}`, kind: "bits" }),
      () => ({ tail: `:${size(bound, below(12))}/${pick(["bits", "bitstring", "bytes"])}`, kind: "bits" }),
      () => ({ tail: specifiers(pick(["utf8", "utf16", "utf32"]), order()), kind: "integer", value: pick(CODES) }),
    ])();
  }

  function literal({ kind, value }) {
    if (kind === "float") return pick([value.toFixed(1), value.toExponential(3), "3"]);
    const digits = (radix) => `${value < 0 ? "-" : ""}${radix}#${Math.abs(value).toString(radix)}`;
    return pick([
      `${value}`,
      `${value}`,
      digits(16),
      digits(2),
      `(${value} * 2 + 1)`,
      pick(CHARACTERS),
      "55_296",
      "1.0",
    ]);
  }

  function segment(bound, index) {
    const choice = below(12);
    if (choice === 0) return { text: pick(STRINGS) + pick(["", "", "/utf8", "/utf16-little", "/utf32"]), values: {} };
    const shape = format(bound);
    const values = (name) => (shape.value === undefined || below(2) ? undefined : { [name]: shape.value });
    if (choice <= 2 && shape.kind !== "bits") return { text: literal(shape) + shape.tail, values: {} };
    if (choice === 3) return { text: `_${shape.tail}` };
    if (choice === 4 && bound.length > 0) return { text: pick(bound).name + shape.tail, values: {} };
    const name = `${choice === 5 ? "_" : ""}V${index}`;
    return { text: name + shape.tail, binds: { ...shape, name }, values: values(name) };
  }

  /** The variables so far, dropped ones included, and the bits after them. */
  function attempt(texts, bytes) {
    const parser = pattern(`<<${[...texts, "Left/bits"].join(", ").replaceAll("_V", "V")}>>`);
    const result = safeParse(parser, bytes);
    return { parser, value: result.ok ? result.value : undefined };
  }

  /** Rewrites the input so that the last segment has the value that it is after. */
  function plant(texts, bytes, known, values) {
    const { parser } = attempt(texts, bytes);
    const wanted = Object.entries(values).map(([name, value]) => [name.replace("_", ""), value]);
    for (let bitLength = 0; bitLength < 8; bitLength++) {
      const Left = { bytes: new Uint8Array(bitLength && 1), bitLength };
      try {
        const start = encode(parser, { ...known, ...Object.fromEntries(wanted), Left });
        return Uint8Array.from(bytes, (byte, index) => start[index] ?? byte);
      } catch (error) {
        if (error.name !== "EncodeError") throw error;
      }
    }
    return bytes;
  }

  function randomCase() {
    let bytes = Uint8Array.from({ length: 160 }, () => pick([0, 0xff, below(8), below(256), below(256), below(256)]));
    const texts = [];
    const bound = [];
    let known = attempt(texts, bytes).value;
    for (let left = 1 + below(9), tries = 0; left > 0 && known && tries < 40; tries++) {
      const { text, binds, values } = segment(bound, texts.length);
      // A stated float size that Erlang never matches is an error for us.
      if (/:\([^V]*\)\/[^,]*float/.test(text)) continue;
      const planted = values ? plant([...texts, text], bytes, known, values) : bytes;
      const { value } = attempt([...texts, text], planted);
      if (!value && below(12) > 0) continue;
      [bytes, known] = [planted, value];
      texts.push(text);
      if (binds) bound.push(binds);
      left--;
    }

    const names = bound.map(({ name }) => name).filter((name) => name[0] !== "_");
    const ending = known ? pick(["", "", "Rest/binary", "Rest/bits", "Rest/binary-unit:16", "_/bits"]) : "Rest/bits";
    if (known) {
      const { bitLength } = known.Left;
      if (!ending.endsWith("bits")) texts.push(`Pad:${bitLength % 8}`);
      if (!ending.endsWith("bits")) names.push("Pad");
      bytes = bytes.slice(0, bytes.length - (bitLength >> 3) + (ending ? below(4) : 0));
    }
    if (ending) texts.push(ending);
    if (ending[0] === "R") names.push("Rest");
    if (below(4) === 0 && bytes.length > 0) bytes[below(bytes.length)] ^= 1 << below(8);
    if (below(12) === 0) bytes = bytes.subarray(0, below(bytes.length + 1));
    const text = `<<${texts.join(pick([", ", ",", ', % a "comment, >>\n\t']))}>>`;
    return { pattern: text, names, input: Buffer.from(bytes).toString("hex") };
  }

  return Array.from({ length: count }, randomCase);
}
