import { isDeepStrictEqual } from "node:util";
import { expect, test } from "vitest";
import { Cursor, HALT } from "../src/engine/cursor.js";
import { encode, safeParse, seq } from "../src/index.js";
import { readCarefully } from "../src/run/parse.js";
import { chunkedOutcome, compiledOutcome, prefixOutcome, withCompile } from "./harness.js";
import { randomGrammar, randomInput, randomSource } from "./random-grammar.js";

const SEED = Number(process.env.SEED ?? 1);
const GRAMMARS = Number(process.env.GRAMMARS ?? 1200);
const limits = { maxEmptyItems: 50, maxDepth: 20 };

/** Calls `check(parser, bytes, agree, random, text)` on random grammars and inputs. */
function forAll(check) {
  for (let index = 0; index < GRAMMARS; index++) {
    const random = randomSource(SEED * 1e6 + index);
    const grammar = randomGrammar(random);
    for (let turn = 0; turn < 8; turn++) {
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

test("compiled and interpreted encoding give the same bytes or error", () => {
  let encoded = 0;
  forAll((parser, bytes, agree) => {
    const { value, error } = prefixOutcome(parser, bytes, limits);
    if (error) return;
    const [interpreted, compiled] = ["never", "always"].map((mode) => {
      try {
        return withCompile(mode, () => encode(parser, value));
      } catch (thrown) {
        if (thrown.name !== "EncodeError") throw thrown;
        return thrown.message;
      }
    });
    agree("encode", compiled, interpreted);
    if (typeof interpreted !== "string") encoded++;
  });
  expect(encoded).toBeGreaterThan(GRAMMARS);
});

test("what encode writes reads back as the value", () => {
  const outcomes = { written: 0, refused: 0 };
  let previous = { parser: seq(), value: [] };
  forAll((parser, bytes, agree, _, text) => {
    const { value, error } = prefixOutcome(parser, bytes, limits);
    // An offset is not checked, and a pointer in a branch that is not taken is not followed.
    if (error || /offset|\bat\(/.test(text)) return;
    // Two values that were read apart may well run together.
    const pair = { parser: seq(parser, previous.parser), value: [value, previous.value] };
    previous = { parser, value };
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
      agree(`read back from [${written}]`, safeParse(each.parser, written), { ok: true, value: each.value });
    }
  });
  expect(outcomes.refused).toBeLessThan(outcomes.written / 3);
});
