import bin, { type ISchema, type ISerialInput, type ISerialOutput, Measurer, Schema } from "typed-binary";
import { bodies, RECORDS } from "../inputs.js";
import { type Codec, flattened, tasksOf } from "../tasks.js";

const options = { endianness: "big" } as const;

function codec<T>(schema: ISchema<T>): Codec<never> {
  return {
    decode: (bytes) => schema.read(new bin.BufferReader(bytes.buffer, options)),
    encode(value) {
      const buffer = new ArrayBuffer(schema.measure(value).size);
      schema.write(new bin.BufferWriter(buffer, options), value);
      return new Uint8Array(buffer);
    },
  };
}

/** Bytes behind a u16. It has no such schema, and its docs say to write one. */
class Body extends Schema<Uint8Array> {
  read(input: ISerialInput) {
    const bytes = new Uint8Array(input.readUint16());
    for (let index = 0; index < bytes.length; index++) bytes[index] = input.readUint8();
    return bytes as never;
  }

  write(output: ISerialOutput, value: unknown): void {
    const bytes = value as Uint8Array;
    output.writeUint16(bytes.length);
    for (let index = 0; index < bytes.length; index++) output.writeUint8(bytes[index]!);
  }

  measure(value: unknown, measurer = new Measurer()) {
    return measurer.add(2 + (value as Uint8Array).length);
  }
}

const frame = bin.object({ version: bin.u8, kind: bin.u8, channel: bin.u16, sequence: bin.u32, body: new Body() });

const sizes = { 1: bin.u8, 2: bin.u16, 4: bin.u32 };
const types = bodies.map((body) => bin.object(Object.fromEntries(body.map(([name, size]) => [name, sizes[size]]))));
const message = bin.object({
  channel: bin.u16,
  flags: bin.u8,
  sequence: bin.u32,
  body: bin.genericEnum({}, Object.fromEntries(types.entries())),
});

// It has no bit fields and no lengths from earlier fields, so it sits out IPv4 and PNG.
export const tasks = tasksOf({
  points: codec(bin.arrayOf(bin.object({ x: bin.u16, y: bin.u16, z: bin.u16 }), RECORDS)),
  frames: codec(bin.arrayOf(frame, RECORDS)),
  protocol: { ...codec(bin.arrayOf(message, RECORDS)), normalise: (all: object[]) => all.map(flattened) },
  message: codec(frame),
});
