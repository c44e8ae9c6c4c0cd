import { parseXml, XmlElement } from "@rgrove/parse-xml";
import type { Claims } from "../../headers/container.js";
import { isDate, parseTime, SECOND } from "../../headers/time.js";

/** SDR Console's form of the auxi chunk. Undefined if it is not well formed. */
export function readXml(text: string): Claims | undefined {
  let attributes: Record<string, string | undefined>;
  try {
    // Writers put file names in without escaping them, and pad the chunk after a NUL.
    const root = parseXml(text.split("\0")[0]!.replaceAll("&", "&amp;")).root!;
    const elements = root.children.filter((child) => child instanceof XmlElement);
    attributes = { ...root.attributes, ...elements.find(({ name }) => name === "Definition")?.attributes };
  } catch {
    return undefined;
  }
  const { RadioCenterFreq = "", UTCSeconds = "", CurrentTimeUTC = "", StartTimeUTC = "" } = attributes;
  const startTime =
    parseTime(StartTimeUTC) ??
    (/^\d{1,11}$/.test(UTCSeconds) ? BigInt(UTCSeconds) * SECOND : undefined) ??
    parseTime(CurrentTimeUTC.replace(/^(\d\d)-(\d\d)-(\d{4})/, "$3-$2-$1"));
  const frequency = Number(RadioCenterFreq);
  return {
    centerFrequency: Number.isFinite(frequency) && frequency !== 0 ? frequency : undefined,
    startTime: startTime !== undefined && isDate(startTime) ? startTime : undefined,
  };
}
