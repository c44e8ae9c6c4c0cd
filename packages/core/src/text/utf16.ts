import { LONE_SURROGATE } from "../raw/literal.js";
import type { Encoding } from "./encoding.js";

// Written out, since TextDecoder lacks big-endian UTF-16 in a Node built without full ICU.

function decoder(little: boolean, lossy: boolean): Encoding["decode"] {
  return (bytes, start, end) => {
    const unitAt = (index: number) =>
      index + 2 > end ? -1 : (bytes[little ? index + 1 : index]! << 8) | bytes[little ? index : index + 1]!;
    let text = "";
    const units: number[] = [];
    for (let index = start; index < end; index += 2) {
      const unit = unitAt(index);
      if (unit >> 10 === 0x36 && unitAt(index + 2) >> 10 === 0x37) {
        index += 2;
        units.push(unit, unitAt(index));
      } else if (unit >= 0 && unit >> 11 !== 0x1b) units.push(unit);
      else if (lossy) units.push(0xfffd);
      else return index;
      if (units.length >= 4096) text += String.fromCharCode(...units.splice(0));
    }
    return text + String.fromCharCode(...units);
  };
}

function encoder(little: boolean): Encoding["encode"] {
  return (text) => {
    if (LONE_SURROGATE.test(text)) return undefined;
    const bytes = new Uint8Array(2 * text.length);
    const units = new DataView(bytes.buffer);
    for (let index = 0; index < text.length; index++) units.setUint16(2 * index, text.charCodeAt(index), little);
    return bytes;
  };
}

export const utf16Encoding = (little: boolean, lossy: boolean): Encoding => ({
  name: "UTF-16",
  decode: decoder(little, lossy),
  encode: encoder(little),
});
