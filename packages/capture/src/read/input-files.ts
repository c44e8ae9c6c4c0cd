import { fstatSync, type PathLike, type Stats, statSync } from "node:fs";
import { detachedHeaders } from "../containers/gnuradio/recognise.js";
import { findPart, locateRecording } from "../containers/sigmf/names.js";
import type { CaptureInput } from "../sources/open.js";

/** The files that an input stands for. One that cannot be found is reported when it is opened. */
export function filesOf(input: CaptureInput): Stats[] {
  try {
    if (typeof input !== "string") {
      const { fd, path } = input as { fd?: unknown; path?: PathLike };
      return typeof fd === "number" ? [fstatSync(fd)] : path === undefined ? [] : [statSync(path)];
    }
    const path = locateRecording(input) ?? input;
    const paths = [path, findPart(path, "data"), detachedHeaders(path), path.replace(/\.hdr$/i, "")];
    return [...new Set(paths)].flatMap((file) => (file && statSync(file, { throwIfNoEntry: false })) || []);
  } catch {
    return [];
  }
}
