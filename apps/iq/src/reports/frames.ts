import { beastFrame, type Frame, type Tracker } from "@bin/adsb";
import { decodeFrame, type RawFrame } from "@bin/adsb/internal";
import { array, encode, rest } from "@bin/core";
import { toHex } from "@bin/core/bytes";
import { jsonLine } from "../cli/text.js";

const BEAST_CLOCK = 12e6;

const asBeast = ({ startSeconds, powerDbfs, bytes }: RawFrame) => ({
  timestamp: Math.round(startSeconds * BEAST_CLOCK) % 2 ** 48,
  signal: Math.max(1, Math.min(255, Math.round(255 * 10 ** (powerDbfs / 20)))),
  bytes,
});

const asAvr = ({ bytes }: RawFrame) => `*${toHex(bytes)};\n`;

/** `hex` already has the bytes of what is not understood. */
const asJson = (frame: Frame) => jsonLine("bytes" in frame ? { ...frame, bytes: undefined } : frame);

const beastFrames = array(beastFrame, rest);

/** By the flag that asks for it. */
export const frameFormats = {
  json: (frames, tracker) => frames.map((frame) => asJson(decodeFrame(frame, tracker))).join(""),
  raw: (frames) => frames.map(asAvr).join(""),
  beast: (frames) => encode(beastFrames, frames.map(asBeast)),
} satisfies Record<string, (frames: readonly RawFrame[], tracker: Tracker) => string | Uint8Array>;
