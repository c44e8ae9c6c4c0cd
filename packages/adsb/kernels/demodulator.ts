// The demodulator's steps share one memory, so they are one module. src/demodulator/kernel.ts has their types.

export { followBackground } from "./steps/background";
export { projectOnCarrier } from "./steps/carrier";
export { measureCells } from "./steps/cells";
export { interpolate } from "./steps/interpolate";
export { findPreamble } from "./steps/preamble";
export { slice } from "./steps/slice";
