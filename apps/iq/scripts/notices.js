// Writes dist/NOTICES.txt: the licence of every package whose code is in the bundle.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  if (files.length === 0) throw new Error(`${name} is bundled, but has no licence file to pass on`);
  const texts = files.map((file) => readFileSync(`${folder}/${file}`, "utf8").trim());
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
}

/** `metafile` is esbuild's account of the bundle. Call this after the assets are in place. */
export function writeNotices(metafile) {
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs));
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const assets = readdirSync("dist/assets")
    .filter((file) => file.endsWith(".LICENSE"))
    .map((file) => `assets/${file.replace(/LICENSE$/, "*")}\n\n${readFileSync(`dist/assets/${file}`, "utf8").trim()}`);
  const notices = ["iq includes the following work of others.", ...[...folders].map(noticeOf).sort(), ...assets];
  if (inputs.some((path) => path.endsWith("/grapheme-table.js"))) {
    notices.push(readFileSync("node_modules/@bin/core/NOTICES.txt", "utf8").trim());
  }
  writeFileSync("dist/NOTICES.txt", `${notices.join(`\n\n${"-".repeat(80)}\n\n`)}\n`);
}
