export type { Bits } from "./bit-string.js";
export type { PatternValue } from "./infer.js";
export { type Clause, clause, match, matcher, otherwise } from "./match.js";
export { pattern } from "./pattern.js";
export type { Pin, Pins } from "./pins.js";
