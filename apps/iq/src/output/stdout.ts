import { aboutFile, errorCode, OutputClosed } from "../errors.js";

/** Resolves once the bytes have left, so that their buffer may be used again. */
export function writeStdout(bytes: Uint8Array): Promise<void> {
  // The write's callback gets the same error.
  if (process.stdout.listenerCount("error") === 0) process.stdout.on("error", () => {});
  return new Promise((resolve, reject) => {
    process.stdout.write(bytes, (error) => {
      if (!error) resolve();
      else reject(errorCode(error) === "EPIPE" ? new OutputClosed() : aboutFile("stdout", error));
    });
  });
}
