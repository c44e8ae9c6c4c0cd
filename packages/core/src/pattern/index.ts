export type { PatternValue } from "./infer.js";
export { type Clause, clause, match, matcher, otherwise } from "./match.js";
export { pattern } from "./pattern.js";
export type { Pin, Pins } from "./pins.js";
export type { Bits } from "./values/bit-string.js";
