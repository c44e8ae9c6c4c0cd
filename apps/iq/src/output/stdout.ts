import { fstatSync } from "node:fs";
import { DescriptorOutput, StreamOutput } from "./descriptor.js";
import type { Output } from "./output.js";

let output: Output | undefined;

export function stdout(): Output {
  // For a file, process.stdout ignores a short write, and so would hide a full disk.
  output ??= fstatSync(1).isFile()
    ? new DescriptorOutput("stdout", 1, false)
    : new StreamOutput("stdout", process.stdout);
  return output;
}
