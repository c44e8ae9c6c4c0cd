import { isDeepStrictEqual } from "node:util";
import { expect, test } from "vitest";
import { Cursor, HALT } from "../src/engine/cursor.js";
import { mayHoldViews } from "../src/feed/index.js";
import { alt, encode, lazy, many, safeParse, seq, u8 } from "../src/index.js";
import { readCarefully } from "../src/run/parse.js";
import { chunkedOutcome, compiledOutcome, compiledWrites, prefixOutcome, withCompile } from "./harness.js";
import { randomGrammar, randomInput, randomSource } from "./random-grammar.js";

const SEED = Number(process.env.SEED ?? 1);
const GRAMMARS = Number(process.env.GRAMMARS ?? 1200);
const limits = { maxEmptyItems: 50, maxDepth: 20 };

/** Calls `check(parser, bytes, agree, random, text)` on random grammars and inputs. */
function forAll(check, inputs = 8) {
  for (let index = 0; index < GRAMMARS; index++) {
    const random = randomSource(SEED * 1e6 + index);
    const grammar = randomGrammar(random);
    for (let turn = 0; turn < inputs; turn++) {
      const bytes = randomInput(random, grammar);
      const agree = (what, actual, expected) => {
        if (isDeepStrictEqual(actual, expected)) return;
        expect(actual, `${what}: grammar ${index}, ${grammar.text}, on [${bytes}]`).toStrictEqual(expected);
      };
      check(grammar.parser, bytes, agree, random, grammar.text);
    }
  }
}

/** The interpreter with no short cuts: the definition of a grammar's meaning. */
function reference(parser, bytes) {
  const c = new Cursor();
  const value = readCarefully(c, parser, bytes, false, limits);
  return value === HALT ? undefined : { value, used: c.pos };
}

const chunkings = ({ below }, bytes) => [[1], [1 + below(4), below(3), 1 + below(9)], [bytes.length + 1]];

test("the compiled path, the interpreter and every chunking give one value or error", () => {
  const seen = { value: 0, mismatch: 0, truncated: 0, trailing: 0, limit: 0 };
  forAll((parser, bytes, agree, random) => {
    const expected = withCompile("never", () => prefixOutcome(parser, bytes, limits));
    agree("reference", expected.error ? undefined : expected, reference(parser, bytes));
    seen[expected.error?.kind ?? "value"]++;
    for (const mode of ["never", "always"]) {
      withCompile(mode, () => {
        agree(mode, prefixOutcome(parser, bytes, limits), expected);
        for (const sizes of chunkings(random, bytes)) {
          agree(`${mode}, chunks ${sizes}`, chunkedOutcome(parser, bytes, sizes, limits), expected);
          agree(
            `${mode}, seeking ${sizes}`,
            chunkedOutcome(parser, bytes, sizes, { ...limits, seekable: true }),
            expected,
          );
        }
      });
    }
  });
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(GRAMMARS / 30);
});

// A compiled path that failed on good input would go unseen above: the interpreter would redo the value.
test("the compiled path reads good input by itself", () => {
  const outcomes = { compiled: 0, gaveUp: 0 };
  forAll((parser, bytes, agree) => {
    const expected = reference(parser, bytes);
    for (const wide of [false, true]) {
      const outcome = compiledOutcome(parser, bytes, wide, limits);
      if (expected) outcomes[outcome.failed === "gave up" ? "gaveUp" : "compiled"]++;
      if (outcome.failed !== "gave up") agree(`wide: ${wide}`, outcome, expected ?? { failed: "no match" });
    }
  });
  expect(outcomes.gaveUp).toBeLessThan(outcomes.compiled / 50);
});

test("maxBuffer gives the same outcome however a stream is cut", () => {
  forAll((parser, bytes, agree, random) => {
    const options = { ...limits, maxBuffer: random.below(bytes.length + 2) };
    const expected = withCompile("never", () => chunkedOutcome(parser, bytes, [1], options));
    if (expected.error?.kind !== "limit") agree("whole", expected, prefixOutcome(parser, bytes, limits));
    for (const mode of ["never", "always"]) {
      for (const sizes of chunkings(random, bytes)) {
        const actual = withCompile(mode, () => chunkedOutcome(parser, bytes, sizes, options));
        agree(`${mode}, maxBuffer ${options.maxBuffer}, chunks ${sizes}`, actual, expected);
      }
    }
  });
});

/** A copy of a value, with each number and date changed, but for the tags of a `dispatch`. */
function mapNumbers(value, change) {
  if (typeof value === "number" || typeof value === "bigint") return change(value);
  if (value instanceof Date) return new Date(change(value.getTime()));
  if (Array.isArray(value)) return value.map((item) => mapNumbers(item, change));
  if (value?.constructor !== Object) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, key === "tag" ? item : mapNumbers(item, change)]),
  );
}

test("compiled and interpreted encoding give the same bytes or error", () => {
  const seen = { encoded: 0, refused: 0, leftToInterpreter: 0 };
  let stranger: unknown;
  forAll((parser, bytes, agree, random) => {
    const { value, error } = prefixOutcome(parser, bytes, limits);
    if (error) return;
    const nudged = mapNumbers(value, (n) => (typeof n === "bigint" ? n : n + random.pick([0, 0, 1, 0.01, 256])));
    for (const given of [value, random.pick([nudged, nudged, stranger])]) {
      const [interpreted, compiled] = ["never", "always"].map((mode) => {
        try {
          return withCompile(mode, () => encode(parser, given));
        } catch (thrown) {
          if (thrown.name !== "EncodeError" && given !== stranger) throw thrown;
          return thrown.message;
        }
      });
      agree("encode", compiled, interpreted);
      seen[typeof interpreted === "string" ? "refused" : "encoded"]++;
      // Compiled code that refused good values would go unseen above: the interpreter would write them.
      if (typeof interpreted !== "string" && !compiledWrites(parser, given)) seen.leftToInterpreter++;
    }
    stranger = value;
  });
  expect(Math.min(seen.encoded, seen.refused)).toBeGreaterThan(GRAMMARS);
  expect(seen.leftToInterpreter).toBeLessThan(seen.encoded / 50);
});

const withoutNumbers = (value) => mapNumbers(value, () => 0);

test("what encode rounds never makes another field read wrongly", () => {
  let rounded = 0;
  forAll((parser, bytes, agree, random, text) => {
    const { value, error } = prefixOutcome(parser, bytes, limits);
    if (error || /\bat(Last)?\(/.test(text)) return;
    const nudged = mapNumbers(value, (n) => (typeof n === "bigint" ? n : n + random.pick([0, 0, 0, 1, 0.01, 256])));
    let written: Uint8Array;
    try {
      written = encode(parser, nudged);
    } catch (thrown) {
      if (thrown.name !== "EncodeError") throw thrown;
      return;
    }
    const read = safeParse(parser, written);
    agree(`read back from [${written}]`, withoutNumbers(read), withoutNumbers({ ok: true, value: nudged }));
    if (!isDeepStrictEqual(read.value, nudged)) rounded++;
  });
  expect(rounded).toBeGreaterThan(GRAMMARS / 20);
});

test("compiled code counts no less work than the interpreter, and every chunking meets the limit alike", () => {
  let counted = 0;
  forAll((grammar, sample, agree, random) => {
    const parser = many(
      alt(
        seq(
          grammar,
          lazy(() => u8),
        ),
        u8,
      ),
    );
    const bytes = Uint8Array.from([...sample, 0, ...sample, ...random.list(20, random.byte)]);
    const [careful, fast] = [new Cursor(), new Cursor()];
    readCarefully(careful, parser, bytes, false, limits);
    if (compiledOutcome(parser, bytes, false, limits, fast).failed !== "gave up") {
      for (const unit of ["steps", "bytes"])
        agree(unit, Math.min(fast.work[unit], careful.work[unit]), careful.work[unit]);
      if (careful.work.bytes > 0) counted++;
    }
    const none = { ...limits, maxWorkPerByte: 0 };
    const expected = withCompile("never", () => prefixOutcome(grammar, sample, none));
    agree(
      "no work, compiled",
      withCompile("always", () => prefixOutcome(grammar, sample, none)),
      expected,
    );
    agree("no work, in chunks", chunkedOutcome(grammar, sample, [1], none), expected);
  }, 2);
  expect(counted).toBeGreaterThan(GRAMMARS / 10);
});

test("a grammar that declares no views gives none", () => {
  const hasView = (value) =>
    ArrayBuffer.isView(value) || (typeof value === "object" && value !== null && Object.values(value).some(hasView));
  forAll((parser, bytes, agree) => {
    if (!mayHoldViews(parser)) agree("has a view", hasView(prefixOutcome(parser, bytes, limits).value), false);
  }, 2);
});

test("what encode writes reads back as the value", () => {
  const outcomes = { written: 0, refused: 0 };
  let previous = { parser: seq(), value: [], text: "" };
  forAll((parser, bytes, agree, _, text) => {
    const { value, error } = prefixOutcome(parser, bytes, limits);
    // A pointer in a branch that is not taken is not followed.
    if (error || /\bat(Last)?\(/.test(text)) return;
    // Two values that were read apart may well run together.
    const pair = { parser: seq(parser, previous.parser), value: [value, previous.value] };
    const texts = text + previous.text;
    previous = { parser, value, text };
    for (const each of [previous, pair]) {
      let written: Uint8Array;
      try {
        written = encode(each.parser, each.value);
      } catch (thrown) {
        if (thrown.name !== "EncodeError") throw thrown;
        outcomes.refused++;
        continue;
      }
      outcomes.written++;
      const read = safeParse(each.parser, written);
      // An offset reads back as where it now lies.
      const kept = /offset/.test(texts) ? withoutNumbers : (all) => all;
      agree(`read back from [${written}]`, kept(read), kept({ ok: true, value: each.value }));
    }
  });
  expect(outcomes.refused).toBeLessThan(outcomes.written / 3);
});
