// Writes src/generated: the kernels and the FFT library, as WebAssembly inside modules.
import { readFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import { buildKernels, embed } from "../../../scripts/kernels.js";
import { noticeOf, writeNotices } from "../../../scripts/notices.js";

const PFFFT = "node_modules/@echogarden/pffft-wasm";

/** The library's own loader needs Node or a URL, so it is not used. Only it knows the module's shortened names. */
function pffftNames() {
  const loader = readFileSync(`${PFFFT}/dist/simd/pffft.js`, "utf8");
  const find = (pattern) => {
    const name = new RegExp(pattern).exec(loader)?.[1];
    if (name === undefined) throw new Error(`PFFFT's loader has changed: nothing matches ${pattern}`);
    return name;
  };
  const imported = (name) => find(`[{,](\\w+):${name}[,}]`);
  const exported = (name) => find(`${name}(?:"\\])?=wasmExports\\["(\\w+)"`);
  return {
    fail: imported("___assert_fail"),
    copy: imported("__emscripten_memcpy_js"),
    grow: imported("_emscripten_resize_heap"),
    memory: exported("wasmMemory"),
    start: exported("___wasm_call_ctors"),
    allocate: exported("_pffft_aligned_malloc"),
    setUp: exported("_pffft_new_setup"),
    transform: exported("_pffft_transform"),
    reorder: exported("_pffft_zreorder"),
  };
}

// The periodogram works in the FFT library's memory.
await buildKernels(asc, { periodogram: ["--importMemory"] });
embed(
  "pffft",
  readFileSync(`${PFFFT}/dist/simd/pffft.wasm`),
  `export const names = ${JSON.stringify(pffftNames())};\n`,
);
writeNotices("@bin/dsp", [noticeOf(PFFFT)]);
