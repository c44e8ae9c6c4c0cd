// What the browser runs. It posts the outcome to the server that sent it.
import { runChecks } from "./check.js";
import { inModes, portableChecks } from "./portable-checks.js";
import { signalChecks } from "./signal-checks.js";

const modes = new URLSearchParams(location.search).get("modes").split(",");
async function inWorker() {
  const { failures } = await new Promise((resolve, reject) => {
    const worker = new Worker("/worker.bundle.js", { type: "module" });
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = ({ message }) => reject(new Error(message));
  });
  if (failures.length > 0) throw new Error(failures.join("; "));
}
const outcome = await runChecks([...inModes(portableChecks, modes), ...signalChecks, ["a worker", inWorker]]);
// The policy forbids images too. This report comes last, and shows the server that it would have had any other.
new Image().src = "/last.png";
await fetch("/outcome", { method: "POST", body: JSON.stringify(outcome) });
