// A user's module that needs only what browsers and Node share.
import { encode, type Infer, parse, ref, struct, tag, take, u8, u64be } from "@bin/core";
import { toHex } from "@bin/core/bytes";
import { formatGrammar } from "@bin/core/debug";
import { Feed } from "@bin/core/feed";
import { pattern } from "@bin/core/pattern";
import { DecoderStream, decode, EncoderStream, reader } from "@bin/stream";

// Exported, so that its type must be one that a declaration file can name.
export const message = struct({ magic: tag("M"), size: u8, body: take(ref("size")), id: u64be });
export const nibbles = pattern("<<high:4, low:4, _/binary>>");

const value: Infer<typeof message> = { magic: "M", size: 1, body: Uint8Array.of(0xab), id: 7n };
const bytes = encode(message, value);
// @ts-expect-error: a 64-bit integer is a bigint
parse(message, bytes).id satisfies number;
// @ts-expect-error: the pattern has no such variable
parse(nibbles, bytes).middle;
formatGrammar(message) satisfies string;
Feed.name satisfies string;

const body = new Response(bytes).body!;
const again = body.pipeThrough(new DecoderStream(message)).pipeThrough(new EncoderStream(message));
const source = reader(again, { signal: new AbortController().signal });
for await (const { body, id } of decode(message, source)) console.log(toHex(body), id, parse(nibbles, body).high);
