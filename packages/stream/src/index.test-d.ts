import type { Socket } from "node:net";
import { ref, struct, take, u8, u64be } from "@bin/core";
import { expectTypeOf } from "vitest";
import { Decoder, DecoderStream, decode, decodeBatches, EncoderStream, type Match, reader, scan } from "./index.js";
import { decodeTransform, openFile } from "./node/index.js";

declare const socket: Socket;
declare const body: ReadableStream<Uint8Array>;
const frame = struct({ id: u8, time: u64be });
type Frame = { id: number; time: bigint };

for await (const value of decode(frame, socket)) expectTypeOf(value).toEqualTypeOf<Frame>();
for await (const batch of decodeBatches(frame, body)) expectTypeOf(batch).toEqualTypeOf<Frame[]>();
for await (const match of scan([Buffer.alloc(1)], ["a", [1, 2], 3])) expectTypeOf(match).toEqualTypeOf<Match>();
expectTypeOf(new Decoder(frame).push(new ArrayBuffer(1))).toEqualTypeOf<Frame[]>();
expectTypeOf(body.pipeThrough(new DecoderStream(frame))).toEqualTypeOf<ReadableStream<Frame>>();
expectTypeOf(new EncoderStream(frame).writable).toEqualTypeOf<WritableStream<Frame>>();

await using file = await openFile("path");
expectTypeOf(await file.readList(frame, 2)).toEqualTypeOf<Frame[]>();
expectTypeOf(await reader(file).peek(u64be)).toEqualTypeOf<bigint>();

// @ts-expect-error: text is not a source
decode(frame, "path");
// @ts-expect-error: nor is a file that has not been awaited
decode(frame, openFile("path"));
// @ts-expect-error: the field that it refers to is missing
decode(take(ref("size")), socket);
// @ts-expect-error: the same
decodeTransform(take(ref("size")));
// @ts-expect-error: only a file can seek
reader(socket).seek(0);
// @ts-expect-error: not an origin
file.seek(0, "middle");
