// Turns the names that callers give into formats and scales.

import { IqError, option } from "../base/errors.js";
import { formatCalled, formats, type SampleFormat } from "./format.js";
import { type Scale, scales } from "./scale.js";

export function formatOption(name: string): SampleFormat {
  const format = typeof name === "string" ? formatCalled(name) : undefined;
  if (format) return format;
  throw new IqError("bad-option", `${option("format")} must be one of ${Object.keys(formats).join(", ")}, not ${name}`);
}

export function scaleOption(name = "osmosdr"): Scale {
  if (Object.hasOwn(scales, name)) return scales[name as keyof typeof scales];
  throw new IqError("bad-option", `${option("scale")} must be one of ${Object.keys(scales).join(", ")}, not ${name}`);
}
