export { precompile } from "./precompile.js";
