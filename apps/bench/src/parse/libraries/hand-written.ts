// What a careful person writes with a DataView, which checks its own bounds.
import { bodies, RECORDS } from "../inputs.js";
import { tasksOf } from "../tasks.js";

const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

function points(bytes: Uint8Array) {
  const view = viewOf(bytes);
  const items = new Array(RECORDS);
  for (let index = 0, p = 0; index < RECORDS; index++, p += 6) {
    items[index] = { x: view.getUint16(p), y: view.getUint16(p + 2), z: view.getUint16(p + 4) };
  }
  return items;
}

function frameAt(view: DataView, buffer: ArrayBufferLike, base: number, p: number) {
  const size = view.getUint16(p + 8);
  if (p + 10 + size > view.byteLength) throw new RangeError("truncated");
  return {
    version: view.getUint8(p),
    kind: view.getUint8(p + 1),
    channel: view.getUint16(p + 2),
    sequence: view.getUint32(p + 4),
    body: new Uint8Array(buffer, base + p + 10, size),
  };
}

function frames(bytes: Uint8Array) {
  const { buffer, byteOffset, length } = bytes;
  const view = viewOf(bytes);
  const items = new Array(RECORDS);
  for (let index = 0, p = 0; index < RECORDS; index++) {
    const size = view.getUint16(p + 8);
    if (p + 10 + size > length) throw new RangeError("truncated");
    items[index] = {
      version: view.getUint8(p),
      kind: view.getUint8(p + 1),
      channel: view.getUint16(p + 2),
      sequence: view.getUint32(p + 4),
      body: new Uint8Array(buffer, byteOffset + p + 10, size),
    };
    p += 10 + size;
  }
  return items;
}

function ipv4(bytes: Uint8Array) {
  const view = viewOf(bytes);
  const items = new Array(RECORDS);
  for (let index = 0, p = 0; index < RECORDS; index++, p += 20) {
    const first = view.getUint16(p);
    const fragment = view.getUint16(p + 6);
    items[index] = {
      version: first >> 12,
      ihl: (first >> 8) & 15,
      dscp: (first >> 2) & 63,
      ecn: first & 3,
      length: view.getUint16(p + 2),
      id: view.getUint16(p + 4),
      flags: fragment >> 13,
      fragment: fragment & 0x1fff,
      ttl: view.getUint8(p + 8),
      protocol: view.getUint8(p + 9),
      checksum: view.getUint16(p + 10),
      source: view.getUint32(p + 12),
      target: view.getUint32(p + 16),
    };
  }
  return items;
}

function png(bytes: Uint8Array) {
  const { buffer, byteOffset } = bytes;
  const view = viewOf(bytes);
  const items = new Array(RECORDS);
  for (let index = 0, p = 0; index < RECORDS; index++) {
    const length = view.getUint32(p);
    const crc = view.getUint32(p + 8 + length);
    const type = String.fromCharCode(bytes[p + 4]!, bytes[p + 5]!, bytes[p + 6]!, bytes[p + 7]!);
    items[index] = { length, type, data: new Uint8Array(buffer, byteOffset + p + 8, length), crc };
    p += 12 + length;
  }
  return items;
}

/** The twenty-case switch that a person would type, spelt out from the table. */
function protocolSource(): string {
  const cases = bodies.map((body, type) => {
    let offset = 8;
    const fields = body.map(([name, size]) => {
      offset += size;
      return `${name}: view.getUint${8 * size}(p + ${offset - size})`;
    });
    return `case ${type}: items[index] = { channel, flags, sequence, type: ${type}, ${fields} }; p += ${offset}; break;`;
  });
  return `const items = new Array(${RECORDS});
    for (let index = 0, p = 0; index < ${RECORDS}; index++) {
      const channel = view.getUint16(p), flags = view.getUint8(p + 2), sequence = view.getUint32(p + 3);
      switch (view.getUint8(p + 7)) { ${cases.join("\n")} default: throw new RangeError("unknown type"); }
    }
    return items;`;
}
const protocol = new Function("view", protocolSource());

export const tasks = tasksOf({
  points: { decode: points },
  frames: { decode: frames },
  ipv4: { decode: ipv4 },
  protocol: { decode: (bytes) => protocol(viewOf(bytes)) },
  png: { decode: png },
  message: { decode: (bytes) => frameAt(viewOf(bytes), bytes.buffer, bytes.byteOffset, 0) },
});
