// What the browser runs. It posts the outcome to the server that sent it.
import { runChecks } from "./check.js";
import { inModes, portableChecks } from "./portable-checks.js";

const modes = new URLSearchParams(location.search).get("modes").split(",");
const outcome = await runChecks(inModes(portableChecks, modes));
// The policy forbids images too. This report comes last, and shows the server that it would have had any other.
new Image().src = "/last.png";
await fetch("/outcome", { method: "POST", body: JSON.stringify(outcome) });
