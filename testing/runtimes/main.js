// `npm run runtimes -- [name ...]` runs the libraries' smoke suite on other runtimes, which it fetches from npm.
// Chromium is the one on the PATH, or the one that CHROMIUM names.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { published, root, runNpm } from "../../scripts/workspace.js";
import { runInBrowser } from "./browser.js";

const folder = mkdtempSync(join(tmpdir(), "bin-runtimes-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true, maxRetries: 10 }));
cpSync(join(root, "testing/runtimes"), folder, { recursive: true });
writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
for (const library of published.filter((path) => path.startsWith("packages/"))) {
  for (const part of ["package.json", "dist"]) {
    cpSync(join(root, library, part), join(folder, library.replace("packages", "node_modules/@bin"), part), {
      recursive: true,
    });
  }
}

// A worker has no import map, so it gets a bundle, as it would in a real page.
buildSync({
  entryPoints: [join(folder, "in-worker.js")],
  outfile: join(folder, "worker.bundle.js"),
  bundle: true,
  format: "esm",
});

const env = { ...process.env, DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" };
const output = (program, args) => execFileSync(program, args, { cwd: folder, env, encoding: "utf8", timeout: 120_000 });
const versionOf = (program) => /\d+(\.\d+)+/.exec(output(program, ["--version"]))[0];

/** Installs a runtime's npm package, once, and returns its program. */
function fetched(name, version) {
  const home = join(root, "node_modules/.cache/runtimes", `${name}-${version}`);
  const program = join(home, "node_modules/.bin", name);
  if (existsSync(program)) return program;
  mkdirSync(home, { recursive: true });
  // Each has a script that puts the binary for this platform in place.
  const manifest = { dependencies: { [name]: version }, allowScripts: { [name]: true } };
  writeFileSync(join(home, "package.json"), JSON.stringify(manifest));
  const { status, stderr } = runNpm("npm", ["install", "--prefix", home], { cwd: home, encoding: "utf8" });
  if (status !== 0) throw new Error(`cannot install ${name} ${version}:\n${stderr}`);
  return program;
}

const inProcess = (program, ...flags) => ({
  version: versionOf(program),
  ...JSON.parse(output(program, [...flags, "in-process.js"])),
});

async function inChromium(csp, modes, reports) {
  const browser = process.env.CHROMIUM ?? "chromium";
  const version = versionOf(browser);
  const { passed, failures, evalReports } = await runInBrowser(browser, folder, { csp, modes });
  if (evalReports !== reports) failures.push(`${evalReports} CSP reports of eval, not ${reports}`);
  return { version, passed, failures, note: csp ? `, CSP reports: ${evalReports}` : "" };
}

const runtimes = {
  node: () => inProcess(process.execPath),
  "node-no-eval": () => inProcess(process.execPath, "--disallow-code-generation-from-strings"),
  node22: () => inProcess(fetched("node", "22.23.3")),
  node24: () => inProcess(fetched("node", "24.21.0")),
  bun: () => inProcess(fetched("bun", "1.5.0"), "--no-install"),
  deno: () => inProcess(fetched("deno", "2.9.6"), "run", "--allow-read=.", "--allow-write=."),
  chromium: () => inChromium(false, ["auto", "always", "never"], 0),
  // The library tries once, is refused, and interprets from then on.
  "chromium-csp": () => inChromium(true, ["auto", "always"], 1),
  "chromium-csp-never": () => inChromium(true, ["never"], 0),
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(runtimes);
if (!names.every((name) => Object.hasOwn(runtimes, name))) {
  console.error(`usage: npm run runtimes -- [${Object.keys(runtimes).join(" | ")}] ...`);
  process.exit(2);
}
for (const name of names) {
  try {
    const { version, passed, failures, note = "" } = await runtimes[name]();
    console.log(`${name.padEnd(20)}${version.padEnd(16)}${passed} of ${passed + failures.length} checks pass${note}`);
    for (const failure of failures) console.log(`  ${failure}`);
    if (failures.length > 0) process.exitCode = 1;
  } catch (error) {
    console.log(`${name.padEnd(20)}did not run: ${error.message}`);
    process.exitCode = 1;
  }
}
