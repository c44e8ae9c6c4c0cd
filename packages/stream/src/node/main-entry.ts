// What "." resolves to under Node: the same exports, with a `scan` that looks for a single pattern natively.
export * from "../index.js";
export { scan } from "./scan.js";
