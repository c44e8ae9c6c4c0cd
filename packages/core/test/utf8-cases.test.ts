import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { hasSharedData, sharedData } from "../../../testing/shared-data.js";
import { alt, array, codePoint, grapheme, map, rest, u8, utf8 } from "../src/index.js";
import { bothWays, error, hex, value } from "./harness.js";

const bytesOf = (digits) => hex(digits?.trim() === "nothing" ? "" : (digits ?? ""));
const textOf = (bytes) => Buffer.from(bytes).toString();

function readCases() {
  const lines = readFileSync(sharedData("utf8/utf8tests.txt"), "utf8").match(/^\d.*/gm);
  return lines.map((line) => {
    const [id, type, ...fields] = line.split(":");
    if (type === "valid") return { id, valid: true, bytes: new TextEncoder().encode(fields.join(":")) };
    const [bytes, skipped, replaced] = fields.map(bytesOf);
    return { id, valid: type.trim() === "valid hex", bytes, skipped, replaced };
  });
}

describe.skipIf(!hasSharedData)("the utf8tests cases", () => {
  const cases = hasSharedData ? readCases() : [];
  const [strict, lossy] = [utf8(rest), utf8(rest, { lossy: true })];
  const codePoints = array(codePoint, rest);
  const graphemes = array(grapheme, rest);
  const badByte = map(u8, () => []);
  const skipping = array(alt(codePoint, badByte), rest);

  test("are all here", () => expect(cases).toHaveLength(222));

  test.each(cases.filter(({ valid }) => valid))("$id is valid", ({ bytes }) => {
    const text = textOf(bytes);
    bothWays(strict, bytes, text);
    bothWays(lossy, bytes, text);
    bothWays(
      codePoints,
      bytes,
      Array.from(text, (character) => character.codePointAt(0)),
    );
    expect(value(graphemes, bytes).join("")).toBe(text);
  });

  test.each(cases.filter(({ valid }) => !valid))("$id is invalid", ({ bytes, skipped, replaced }) => {
    const { kind, offset } = error(strict, bytes);
    expect(kind).toBe("mismatch");
    expect(error(codePoints, bytes).offset).toBe(offset);
    expect(error(graphemes, bytes).offset).toBe(offset);
    expect(value(lossy, bytes)).toBe(textOf(replaced));
    expect(String.fromCodePoint(...value(skipping, bytes).flat())).toBe(textOf(skipped));
  });
});
