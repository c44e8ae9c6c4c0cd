// An H.264 sequence parameter set, as a NAL unit without its start code. One with scaling matrices is refused.
import {
  array,
  bits,
  bitwise,
  constant,
  derived,
  dispatch,
  expGolomb,
  flag,
  type Infer,
  label,
  preceded,
  ref,
  rest,
  signedExpGolomb,
  struct,
  terminated,
  u8,
  when,
  within,
} from "@bin/core";

/** A 3 is put after any two zeros that would otherwise look like a start code. */
const decode = (bytes: Uint8Array) =>
  bytes.filter((byte, at) => !(byte === 3 && bytes[at - 1] === 0 && bytes[at - 2] === 0));
function encode(bytes: Uint8Array): Uint8Array {
  const escaped: number[] = [];
  for (const byte of bytes) {
    if (byte <= 3 && escaped.at(-1) === 0 && escaped.at(-2) === 0) escaped.push(3);
    escaped.push(byte);
  }
  return Uint8Array.from(escaped);
}

const HIGH_PROFILES = [44, 83, 86, 100, 110, 118, 122, 128, 134, 135, 138, 139, 244];
const chroma = struct({
  format: expGolomb,
  separatePlanes: when(ref("format"), flag, (format) => format === 3),
  extraDepth: struct({ luma: expGolomb, chroma: expGolomb }),
  lossless: flag,
  matrices: label(constant(flag, false), "no scaling matrices"),
});
const cycle = struct({
  alwaysZero: flag,
  nonReference: signedExpGolomb,
  bottomField: signedExpGolomb,
  offsets: array(signedExpGolomb, expGolomb),
});

const parameters = struct({
  profile: u8,
  constraints: u8,
  level: u8,
  id: expGolomb,
  chroma: when(ref("profile"), chroma, (profile) => HIGH_PROFILES.includes(profile)),
  frameNumberBitsMinus4: expGolomb,
  pictureOrder: dispatch(expGolomb, { 0: expGolomb, 1: cycle, 2: struct({}) }),
  referenceFrames: expGolomb,
  gapsAllowed: flag,
  columnsMinus1: expGolomb,
  rowsMinus1: expGolomb,
  framesOnly: flag,
  adaptive: when(ref("framesOnly"), flag, (framesOnly: boolean) => !framesOnly),
  direct8x8: flag,
  isCropped: derived(flag),
  crop: when(ref("isCropped"), struct({ left: expGolomb, right: expGolomb, top: expGolomb, bottom: expGolomb })),
  /** The video usability information and the stop bit, as they are. */
  tail: array(bits(1), rest),
});

export const sps = struct({
  priority: bitwise(terminated(preceded(constant(flag, false), bits(2)), constant(bits(5), 7))),
  parameters: within(rest, bitwise(parameters), { decode, encode }),
});

export function pictureSize({ parameters }: Infer<typeof sps>) {
  const { chroma, columnsMinus1, rowsMinus1, framesOnly, crop = { left: 0, right: 0, top: 0, bottom: 0 } } = parameters;
  const format = chroma?.format ?? 1;
  const fields = framesOnly ? 1 : 2;
  return {
    width: 16 * (columnsMinus1 + 1) - (format === 1 || format === 2 ? 2 : 1) * (crop.left + crop.right),
    height: fields * (16 * (rowsMinus1 + 1) - (format === 1 ? 2 : 1) * (crop.top + crop.bottom)),
  };
}
