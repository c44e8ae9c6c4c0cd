// The files that this process is reading as captures. No output may replace one, whatever stages lie between the two.

import type { Stats } from "node:fs";

const inputs = new Set<readonly Stats[]>();

/** Protects these files until the function that it returns is called. */
export function holdInputs(files: readonly Stats[]): () => void {
  inputs.add(files);
  return () => void inputs.delete(files);
}

/** Whether writing there would change an input. A device or a socket may well be both read and written. */
export function isInput(file: Stats): boolean {
  if (file.isCharacterDevice() || file.isSocket()) return false;
  return [...inputs].some((files) => files.some(({ dev, ino }) => dev === file.dev && ino === file.ino));
}
