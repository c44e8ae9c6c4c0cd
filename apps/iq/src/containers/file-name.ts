import { extname } from "node:path";
import { formatNamed, formats } from "../samples/format.js";
import type { Claims } from "./container.js";

/** What a file's base name says about its contents. */
export function claimsOfName(path: string): Claims {
  const extension = extname(path.replace(/\.gz$/i, "")).slice(1).toLowerCase();
  return { format: extension === "cfile" ? formats.cf32 : formatNamed(extension) };
}
