import { once } from "node:events";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { text } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { hasSharedData, sharedData } from "../../../testing/shared-data.js";
import { collect, encodeAll } from "../test/sources.js";
import { listPackets } from "./pcap-gzip.js";
import { shout, shoutingServer } from "./request-reply.js";
import { countSegments } from "./segments.js";
import { reading, readings } from "./web-readings.js";

const folder = fs.mkdtempSync(join(tmpdir(), "stream-examples-"));
afterAll(() => fs.rmSync(folder, { recursive: true }));

test("counts the segments of a sparse 6 GB file, and notices if it is cut short", async () => {
  const path = join(folder, "large.db");
  const fd = fs.openSync(path, "w");
  let offset = fs.writeSync(fd, "SEGDB\x01");
  for (let index = 0; index < 3000; index++) {
    const size = index % 1000 === 999 ? 2e9 : index;
    const header = Buffer.alloc(index & 1 ? 15 : 7);
    header.write("SG");
    header[2] = index & 3;
    header.writeUInt32LE(size, 3);
    offset += fs.writeSync(fd, header, 0, header.length, offset) + size;
  }
  fs.ftruncateSync(fd, offset);
  fs.closeSync(fd);
  expect(await countSegments(path)).toEqual({ live: 1500, deleted: 1500 });
  fs.truncateSync(path, offset - 1);
  await expect(countSegments(path)).rejects.toMatchObject({ kind: "truncated", path: ["payload"] });
});

test("a client and a server take turns, and an oversized request is refused", async () => {
  const server = shoutingServer().listen(0, "127.0.0.1");
  onTestFinished(() => server.close());
  await once(server, "listening");
  const { port } = server.address();
  expect(await shout(port, ["cq", "", "de café"])).toEqual(["CQ", "", "DE CAFÉ"]);
  await expect(shout(port, ["x".repeat(5000)])).rejects.toThrow(/refused.*maxBuffer/);
});

async function listing(capture) {
  const path = join(folder, "capture.pcap.gz");
  fs.writeFileSync(path, gzipSync(capture));
  const output = new PassThrough();
  return (await Promise.all([text(output), listPackets(path, output)]))[0].trimEnd().split("\n");
}

test("lists a gzipped capture", async () => {
  const packets = Array.from({ length: 2000 }, (_, index) => {
    const packet = Buffer.alloc(16 + index);
    for (const [field, value] of [100 + index, 5, index, index + 4].entries()) packet.writeUInt32BE(value, 4 * field);
    return packet;
  });
  const lines = await listing(Buffer.concat([Buffer.from("a1b2c3d4", "hex"), Buffer.alloc(20), ...packets]));
  expect(lines).toEqual(packets.map((_, index) => `${100 + index}.000005 ${index + 4} bytes`));
});

test.skipIf(!hasSharedData)("accounts for every byte of a real capture", async () => {
  const capture = fs.readFileSync(sharedData("pcap", "vxlan.pcap"));
  const sizes = (await listing(capture)).map((line) => 16 + Number(line.split(" ")[1]));
  expect(sizes.reduce((sum, size) => sum + size, 24)).toBe(capture.length);
});

test("reads a response's body past a damaged frame", async () => {
  const sent = [20.5, 21, -3].map((celsius, sensor) => ({ sensor, celsius }));
  const bytes = encodeAll(reading, sent);
  bytes[15] ^= 1;
  const gaps = [];
  const { values } = await collect(readings(new Response(bytes).body, (gap) => gaps.push(gap)));
  expect(values).toEqual([sent[0], sent[2]]);
  expect(gaps).toMatchObject([{ offset: 11, length: 11, error: { expected: expect.stringContaining("checksum") } }]);
});
