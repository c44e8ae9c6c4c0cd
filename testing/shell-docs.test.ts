// Runs the manual's ```sh, ```python and ```octave blocks, each page's in order in one folder, where the captures that
// they name are made from the sample. A ```console block must print what it shows. ```sh ignore opts out.
import { chmodSync, copyFileSync, cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { expect, test } from "vitest";
import { cli, installed, sample, sandbox } from "./run-iq.js";

const MAIN_PAGES = ["README.md", "docs/iq.md"];
const OTHER_PAGES = ["adsb", "signals", "audio", "recipes", "pulses", "sensors"].map((name) => `docs/${name}.md`);
const SAMPLES = readFileSync(sample).length / 2;

/** Stands in for the receiver: it writes the sample to its last argument. */
const RTL_SDR = `#!/bin/bash\nif [ "\${!#}" = - ]; then cat "${sample}"; else cp "${sample}" "\${!#}"; fi\n`;

function prepared() {
  const box = sandbox();
  cpSync(dirname(sample), box.path("samples"), { recursive: true });
  for (const name of ["capture.bin", "x_250k.cu8"]) copyFileSync(sample, box.path(name));
  writeFileSync(box.path("capture.cu8"), Buffer.concat(Array(32).fill(readFileSync(sample))));
  expect(box.iq(["convert", sample, "pass.sigmf"]).status).toBe(0);
  mkdirSync(box.path("bin"));
  for (const [name, text] of [
    ["rtl_sdr", RTL_SDR],
    ["iq", `#!/bin/sh\nexec "${process.execPath}" "${cli}" "$@"\n`],
  ]) {
    writeFileSync(box.path(`bin/${name}`), text);
    chmodSync(box.path(`bin/${name}`), 0o755);
  }
  return { ...box, run: (script) => box.shell(`PATH="$PWD/bin:$PATH"; set -e\n${script}`) };
}

/** How to run a block, or the tool that it lacks. */
function commandFor(box, language, code) {
  if (language === "sh")
    return {
      script: code,
      lacks: ["sox", "rtl_433", "parallel"].find((tool) => code.includes(`${tool} `) && !installed(tool)),
    };
  writeFileSync(box.path("block.m"), code);
  if (language === "octave")
    return { script: "octave-cli block.m", lacks: installed("octave-cli") ? undefined : "octave" };
  const library = /^(?:from|import) (\w+)/.exec(code)[1];
  return {
    script: "/usr/bin/python3 block.m",
    lacks: box.run(`/usr/bin/python3 -c "import ${library}"`).status === 0 ? undefined : library,
  };
}

function runPage(page, { skip }) {
  const box = prepared();
  const markdown = readFileSync(new URL(`../${page}`, import.meta.url), "utf8");
  const blocks = [...markdown.matchAll(/^```(sh|console|python|octave)\n([\s\S]*?)^```$/gm)];
  expect(blocks.length).toBeGreaterThan(0);

  const lacking = [];
  for (const [, language, code] of blocks) {
    expect(code, "a block that names a server must be marked `sh ignore`").not.toContain("://");
    if (language === "console") {
      const [command, ...shown] = code.split("\n");
      expect(box.run(`${command.slice(2)} 2>&1`).bytes.toString()).toBe(shown.join("\n"));
      continue;
    }
    const { script, lacks } = commandFor(box, language, code);
    if (lacks) lacking.push(lacks);
    else {
      const { status, stdout, stderr } = box.run(script);
      expect(status, `${code}${stderr}`).toBe(0);
      if (language !== "sh") expect(Number(stdout)).toBe(SAMPLES);
    }
  }
  if (lacking.length > 0) skip(`some blocks need ${lacking.join(", ")}`);
}

test.for(MAIN_PAGES)("the commands in %s run", runPage);
test.for(OTHER_PAGES)("the commands in %s run", { tags: "full" }, runPage);
