// Sets the workspace up, then runs one of its tools: `node scripts/run.js vitest run`.
import { bootstrap } from "./bootstrap.js";
import { pnpm } from "./workspace.js";

bootstrap("all");
// vitest takes the word after a bare -u for its value, and would then run and update every test.
const command = process.argv.slice(2).map((word) => (word === "-u" ? "--update=all" : word));
if (command.length > 0) process.exitCode = pnpm(["exec", ...command], "inherit").status ?? 1;
