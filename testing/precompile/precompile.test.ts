import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { ref, struct, take, u8, u16be } from "@bin/core";
import { precompile } from "@bin/core/precompile";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { browserPath, launchBrowser } from "../browser.js";
import { HANG_MS } from "../hang.js";

const bundle = (contents, minify = false) =>
  buildSync({
    stdin: { contents, resolveDir: import.meta.dirname },
    bundle: true,
    format: "esm",
    write: false,
    external: ["node:*"],
    minify,
  }).outputFiles[0].text;

const inNode = (input) =>
  execFileSync(process.execPath, ["--disallow-code-generation-from-strings", "--input-type=module"], {
    input,
    encoding: "utf8",
    maxBuffer: 2 ** 26,
  });

const APP = 'import { grammars, run } from "./app.js";';
const generate = (before = "") =>
  inNode(
    bundle(`${APP} import { precompile } from "@bin/core/precompile"; ${before} console.log(precompile(grammars))`),
  );
const report = (compile) => `${APP} console.log(JSON.stringify(await run("${compile}")));`;

const generated = generate();
const { results } = JSON.parse(inNode(bundle(report("never"))));

test("the text is the same on every run, even after the grammars have been used", { tags: "full" }, () => {
  expect(generate('await run("always");')).toBe(generated);
});

test("a minified bundle gives the interpreter's results, and never tries eval", () => {
  expect(JSON.parse(inNode(bundle(generated + report("always"), true)))).toEqual({ results, evals: 0 });
});

test("without the module, eval is tried once", () => {
  expect(JSON.parse(inNode(bundle(report("always"))))).toEqual({ results, evals: 1 });
});

test.for(["always", "never"])("with compile: %s, current code runs and stale code does not", (compile) => {
  const counted = precompile({ point: struct({ x: u8, y: u16be }) }).replaceAll("function (K) {", "$& loads++;");
  const program = `let loads = 0; ${counted}
    import { configure, parse, struct, u8, u16be, u16le } from "@bin/core";
    configure({ compile: "${compile}" });
    for (const y of [u16le, u16be]) {
      const point = struct({ x: u8, y });
      const values = Array.from({ length: 1000 }, () => parse(point, Uint8Array.of(1, 2, 3)));
      console.log(values.at(-1).y + " " + loads);
    }`;
  expect(inNode(bundle(program))).toBe("770 0\n515 1\n");
});

test("it refuses what is not an object of whole grammars", () => {
  expect(() => precompile(u8)).toThrow("needs an object of parsers");
  expect(() => precompile({ size: 3 })).toThrow('precompile: "size" needs a parser');
  expect(() => precompile({ route: () => 1 })).toThrow('precompile: "route" needs a parser');
  expect(() => precompile({ body: take(ref("size")) })).toThrow("names no earlier field");
});

test.skipIf(!browserPath)("it works in Chromium under a Content Security Policy", { tags: "full" }, async () => {
  // The zip example needs Node's zlib only for deflated entries, and the sample has none.
  const script = bundle(generated + report("always"), true).replace(/"node:zlib"/g, '"/zlib.js"');
  const files = { "/app.js": script, "/zlib.js": "export let inflateRawSync, deflateRawSync, inflateSync;" };
  const server = createServer(({ url }, response) => {
    response.setHeader("content-security-policy", "script-src 'self'");
    response.setHeader("content-type", url in files ? "text/javascript" : "text/html");
    response.end(files[url] ?? '<script type="module" src="/app.js"></script>');
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    const printed = page.waitForEvent("console", { timeout: HANG_MS / 2 });
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    expect(JSON.parse((await printed).text())).toEqual({ results, evals: 0 });
  } finally {
    await browser.close();
    server.close();
  }
});
