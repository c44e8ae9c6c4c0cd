// Sets the workspace up, then runs one of its tools: `node scripts/run.js vitest run`.
import { bootstrap } from "./bootstrap.js";
import { pnpm } from "./workspace.js";

bootstrap("all");
const command = process.argv.slice(2);
if (command.length > 0) process.exitCode = pnpm(["exec", ...command], "inherit").status ?? 1;
