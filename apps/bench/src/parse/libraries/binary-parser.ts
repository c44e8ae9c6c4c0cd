import { createRequire } from "node:module";
import { bodies, RECORDS } from "../inputs.js";
import { tasksOf, without } from "../tasks.js";

// Its package exports no types for `import`.
type Parser = import("../../../node_modules/binary-parser/dist/binary_parser.js").Parser;
const { Parser } = createRequire(import.meta.url)("binary-parser") as { Parser: new () => Parser };

const list = (type: Parser, normalise = (record: Record<string, unknown>) => record) => {
  const parser = new Parser().array("items", { type, length: RECORDS });
  return {
    decode: (bytes: Uint8Array) => parser.parse(bytes).items,
    normalise: (items: never[]) => items.map(normalise),
  };
};

const frame = new Parser()
  .uint8("version")
  .uint8("kind")
  .uint16be("channel")
  .uint32be("sequence")
  .uint16be("size")
  .buffer("body", { length: "size" });

const ipv4 = new Parser()
  .bit4("version")
  .bit4("ihl")
  .bit6("dscp")
  .bit2("ecn")
  .uint16be("length")
  .uint16be("id")
  .bit3("flags")
  .bit13("fragment")
  .uint8("ttl")
  .uint8("protocol")
  .uint16be("checksum")
  .uint32be("source")
  .uint32be("target");

const methods = { 1: "uint8", 2: "uint16be", 4: "uint32be" } as const;
const choices = bodies.map((body) => body.reduce((parser, [name, size]) => parser[methods[size]](name), new Parser()));
const message = new Parser()
  .uint16be("channel")
  .uint8("flags")
  .uint32be("sequence")
  .uint8("type")
  .choice({ tag: "type", choices: { ...choices } });

const chunk = new Parser()
  .uint32be("length")
  .string("type", { length: 4 })
  .buffer("data", { length: "length" })
  .uint32be("crc");

export const tasks = tasksOf({
  points: list(new Parser().uint16be("x").uint16be("y").uint16be("z")),
  frames: list(frame, without("size")),
  ipv4: list(ipv4),
  protocol: list(message),
  png: list(chunk),
  message: { decode: (bytes) => frame.parse(bytes), normalise: without("size") },
});
