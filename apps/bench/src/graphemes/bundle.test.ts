import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";

function bundle(names) {
  const resolveDir = fileURLToPath(new URL(".", import.meta.url));
  const stdin = { contents: `export { ${names} } from "@bin/core"`, resolveDir };
  return buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles[0].text;
}

test.each([
  ["the Unicode table", /"[0-9A-Za-z]{2000,}"/],
  ["the array that it is unpacked into", /new Uint8Array\(1114112\)/],
])("only a bundle that uses grapheme has %s", (_, pattern) => {
  expect(pattern.test(bundle("parse, grapheme"))).toBe(true);
  expect(pattern.test(bundle("parse, struct, u8, u32be, utf8, codePoint"))).toBe(false);
});
