export type { Bits } from "./bit-string.js";
export type { PatternValue } from "./infer.js";
export { type Clause, match, matcher, otherwise, when } from "./match.js";
export { pattern } from "./pattern.js";
export type { Pin, Pins } from "./pins.js";
