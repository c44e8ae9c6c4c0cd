import { isDeepStrictEqual } from "node:util";
import { expect } from "vitest";
import { sized } from "../../../testing/size.js";
import { randomGrammar, randomInput, randomSource } from "./random-grammar.js";

const SEED = Number(process.env.SEED ?? 1);
export const GRAMMARS = Number(process.env.GRAMMARS ?? sized(100, 1500));
export const limits = { maxEmptyItems: 50, maxDepth: 20 };

/** Calls `check(parser, bytes, agree, random, text)` on random grammars and inputs. */
export function forAll(check, inputs = 8, makeGrammar = randomGrammar) {
  for (let index = 0; index < GRAMMARS; index++) {
    const random = randomSource(SEED * 1e6 + index);
    const grammar = makeGrammar(random);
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
