import { type Compression, signatureOf } from "./compression.js";

/** How the bytes that start with `head` are compressed, if they are. The code for it loads only then. */
export async function compressionOf(head: Uint8Array): Promise<Compression | undefined> {
  const name = signatureOf(head);
  if (name === undefined) return undefined;
  const compression = name === "gzip" ? (await import("./gzip.js")).gzip : (await import("./zstd.js")).zstd;
  return compression.isSound(head) ? compression : undefined;
}
