#!/usr/bin/env node
import { main } from "./cli/main.js";

// Not awaited: a command's chunk may import this one, and would wait for it for ever.
main(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});
