import { mkdirSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";

/** Saves V8's bytecode for a chunk. src/cli.ts looks in the same folder, and wraps the source in the same way. */
export function saveBytecode(path, code) {
  const folder = `dist/bytecode/${process.version}-${process.platform}-${process.arch}`;
  // Every function is compiled now, not on its first call. V8 accepts bytecode only under the flags it was saved with.
  setFlagsFromString("--no-lazy");
  const script = new Script(`(function(require,module,exports,__filename){${code}\n})`, { filename: basename(path) });
  setFlagsFromString("--lazy");
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/${basename(path)}.v8`, script.createCachedData());
}
