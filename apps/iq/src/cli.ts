#!/usr/bin/env node
// Loads the bundle's chunks. Node's own loader would spend most of iq's start-up finding and compiling them; this one
// knows where they are, and has their bytecode if the build ran on the same Node.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";

const folder = fileURLToPath(new URL(".", import.meta.url));
const bytecode = `${folder}bytecode/${process.version}-${process.platform}-${process.arch}`;
const hasBytecode = existsSync(bytecode);
const requireBuiltIn = createRequire(import.meta.url);
const modules = new Map<string, { exports: unknown }>();

function load(name: string): unknown {
  if (!name.startsWith("./")) return requireBuiltIn(name);
  let module = modules.get(name);
  if (module === undefined) {
    module = { exports: {} };
    modules.set(name, module);
    const filename = folder + name.slice(2);
    // scripts/bytecode.js wraps the source in the same way.
    const source = `(function(require,module,exports,__filename){${readFileSync(filename, "utf8")}\n})`;
    const cachedData = hasBytecode ? readFileSync(`${bytecode}/${name}.v8`) : undefined;
    new Script(source, { filename, cachedData }).runInThisContext()(load, module, module.exports, filename);
  }
  return module.exports;
}

load("./start.js");
