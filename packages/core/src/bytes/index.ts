export type { Operand } from "./arguments.js";
export { append, concat, prepend, repeat, reverse } from "./build.js";
export {
  compare,
  endsWith,
  equals,
  longestCommonPrefix,
  longestCommonSuffix,
  startsWith,
  stripPrefix,
} from "./compare.js";
export { fromHex, toHex } from "./hex.js";
export { type Endian, fromInteger, toBigInt, toInteger } from "./integer.js";
export { fromList, toList } from "./list.js";
export { padLeading, padTrailing, trimLeading, trimTrailing } from "./pad.js";
export { indexOf, type MatchOptions, replace, split } from "./search.js";
export { at, drop, first, last, part, splitAt, take } from "./slice.js";
