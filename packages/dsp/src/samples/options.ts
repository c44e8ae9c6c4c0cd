import { IqError, option } from "../base/errors.js";
import { findFormat, formats, type SampleFormat } from "./format.js";
import { type Scale, type ScaleName, scales } from "./scale.js";

function refuse(name: string, value: unknown, table: object): never {
  throw new IqError("bad-option", `${option(name)} must be one of ${Object.keys(table).join(", ")}, not ${value}`);
}

export const formatOption = (name: string): SampleFormat =>
  (typeof name === "string" && findFormat(name)) || refuse("format", name, formats);

export const scaleOption = (name = "osmosdr"): Scale =>
  Object.hasOwn(scales, name) ? scales[name as ScaleName] : refuse("scale", name, scales);
