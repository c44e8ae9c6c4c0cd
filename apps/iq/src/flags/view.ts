import { UsageError } from "../cli/errors.js";
import { type Options, switchFlag, valueFlag } from "../cli/flags.js";
import { detectionFlags } from "./bursts.js";
import { inputFlags } from "./capture.js";

function parsePort(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65535) throw new UsageError("expected a port from 0 to 65535");
  return Number(text);
}

// The viewer neither tunes a receiver nor extracts bursts.
const { gain: _gain, ppm: _ppm, ...fileFlags } = inputFlags;
const { pad: _pad, ...searchFlags } = detectionFlags;

export const viewFlags = {
  port: valueFlag("N", "listen on this port of 127.0.0.1 (default: any free one)", parsePort),
  "no-open": switchFlag("only print the URL, and start no browser"),
  ...fileFlags,
  ...searchFlags,
};

export type ViewOptions = Options<typeof viewFlags>;
