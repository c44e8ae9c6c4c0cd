import { compare } from "../compare.js";
import { decoding } from "./decoding.js";
import { FRAMES } from "./inputs.js";
import { scanning, scanWorkloads } from "./scanning.js";

export const compareInMemory = () =>
  compare({ workloads: { frames: FRAMES, ...scanWorkloads }, libraries: { ...decoding, ...scanning } });
