// What the browser's worker runs.
import { runChecks } from "./check.js";
import { signalChecks } from "./signal-checks.js";

postMessage(await runChecks(signalChecks));
