import { readFileSync, rmSync, statSync, writeFileSync } from "node:fs";

const POLL_MS = 100;

/** @param {unknown} error */
const codeOf = (error) => /** @type {NodeJS.ErrnoException} */ (error).code;

/** @param {string} path */
function tryLock(path) {
  try {
    writeFileSync(path, String(process.pid), { flag: "wx" });
    return true;
  } catch (error) {
    if (codeOf(error) === "EEXIST") return false;
    throw error;
  }
}

/** @param {string} path */
function isAbandoned(path) {
  try {
    const holder = Number(readFileSync(path, "utf8"));
    // A lock is empty for a moment after it is made.
    if (!holder) return Date.now() - statSync(path).mtimeMs > 5000;
    process.kill(holder, 0);
    // Containers give out the same process numbers on every start.
    return holder === process.pid;
  } catch (error) {
    return codeOf(error) === "ESRCH";
  }
}

/**
 * Clears a lock whose holder was killed. This has a lock of its own, or one waiter could remove what another just took.
 * @param {string} path
 */
function clearIfAbandoned(path) {
  const clearing = `${path}.clearing`;
  if (isAbandoned(clearing)) rmSync(clearing, { force: true });
  if (!isAbandoned(path) || !tryLock(clearing)) return;
  if (isAbandoned(path)) rmSync(path);
  rmSync(clearing);
}

/**
 * Runs `work` while no other process holds the lock at `path`.
 * @param {string} path
 * @param {() => void} work
 */
export function withLock(path, work) {
  while (!tryLock(path)) {
    clearIfAbandoned(path);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, POLL_MS);
  }
  try {
    work();
  } finally {
    rmSync(path, { force: true });
  }
}
