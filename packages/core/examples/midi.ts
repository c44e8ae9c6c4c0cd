// A Standard MIDI File.
import {
  alt,
  array,
  ascii,
  dispatch,
  enumeration,
  eof,
  type Infer,
  latin1,
  type Parser,
  ref,
  refine,
  rest,
  sized,
  struct,
  succeed,
  tag,
  take,
  u8,
  u16be,
  u24be,
  u32be,
  unfold,
  vlq,
} from "@bin/core";

const status = refine(u8, (byte) => byte >= 0x80, "a status byte");
const data = refine(u8, (byte) => byte < 0x80, "a data byte");

// Below 0xf0, the low four bits of a status are the channel.
const kind = enumeration(
  ref("status", (byte) => (byte < 0xf0 ? byte & 0xf0 : byte)),
  {
    noteOff: 0x80,
    noteOn: 0x90,
    keyPressure: 0xa0,
    control: 0xb0,
    program: 0xc0,
    channelPressure: 0xd0,
    pitchBend: 0xe0,
    sysex: 0xf0,
    escape: 0xf7,
    meta: 0xff,
  },
);

const meta = dispatch(
  alt(enumeration(u8, { text: 0x01, trackName: 0x03, endOfTrack: 0x2f, tempo: 0x51 }), u8),
  { text: latin1(vlq), trackName: latin1(vlq), endOfTrack: sized(vlq, eof), tempo: sized(vlq, u24be) },
  take(vlq),
);

const message = dispatch(kind, {
  noteOff: struct({ key: data, velocity: data }),
  noteOn: struct({ key: data, velocity: data }),
  keyPressure: struct({ key: data, pressure: data }),
  control: struct({ controller: data, value: data }),
  program: data,
  channelPressure: data,
  pitchBend: struct({ low: data, high: data }),
  sysex: take(vlq),
  escape: take(vlq),
  meta,
});

// Running status: an event may leave out a status byte that repeats the last channel message's. `encode` takes the
// first branch, and so writes every one.
const event = (status: Parser<number>) => struct({ delta: vlq, status, message });
/** The parser of an event, by the last status. To precompile `midi`, name these too. */
export const eventAfter = Array.from({ length: 0xf0 }, (_, last) =>
  event(last < 0x80 ? status : alt(status, succeed(last))),
);

const track = unfold(
  { initial: 0, item: (last) => eventAfter[last]!, next: (last, { status }) => (status < 0xf0 ? status : last) },
  rest,
);

export const midi = struct({
  magic: tag("MThd"),
  header: sized(u32be, struct({ format: u16be, trackCount: u16be, division: u16be, extra: rest })),
  chunks: array(dispatch(ascii(4), { MTrk: sized(u32be, track) }, take(u32be)), rest),
});

export type Midi = Infer<typeof midi>;
