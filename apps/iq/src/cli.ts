#!/usr/bin/env node
import module from "node:module";

// From Node 22 on, this saves compiling the rest again on every run. So the rest is imported after it.
(module as { enableCompileCache?(): unknown }).enableCompileCache?.();

const { main } = await import("./main.js");
process.exitCode = await main(process.argv.slice(2));
