import { formats } from "../samples/format.js";
import type { ContainerReader, ContainerWriter } from "./container.js";
import { claimsOfName } from "./file-name.js";

export const rawReader: ContainerReader = {
  name: "raw",
  recognises: () => true,
  load: async () => async (source) => ({ dataBytes: source.size, segments: [source.size ?? Infinity] }),
};

export const rawWriter: ContainerWriter = {
  name: "raw",
  matches: () => true,
  chooseFormat: (path, asked) => asked ?? claimsOfName(path).format ?? formats.cf32,
  load: async () => async (path, _info, outputs) => {
    const output = await outputs.open(path);
    return { write: (bytes) => output.write(bytes), finish: async () => {} };
  },
};
