// A framed request and reply over a socket. Each side waits for the other, so no read may ask for a byte too many.
import { connect, createServer, type Server, type Socket } from "node:net";
import { pipeline } from "node:stream/promises";
import { encode, enumeration, rest, sized, struct, u8, u16be, u32be, utf8 } from "@bin/core";
import { decode, reader } from "@bin/stream";

const request = sized(u32be, struct({ id: u16be, text: utf8(rest) }));
const reply = sized(u32be, struct({ id: u16be, status: enumeration(u8, { ok: 0, refused: 1 }), text: utf8(rest) }));

async function* replies(socket: Socket) {
  try {
    // With keepOpen, a bad request leaves the socket able to carry the refusal.
    for await (const { id, text } of decode(request, socket, { maxBuffer: 4096, keepOpen: true })) {
      yield encode(reply, { id, status: "ok", text: text.toUpperCase() });
    }
  } catch (error) {
    yield encode(reply, { id: 0, status: "refused", text: String(error) });
  }
}

/** A server that answers each text in capitals. */
export const shoutingServer = (): Server =>
  createServer({ allowHalfOpen: true }, (socket) => {
    pipeline(replies(socket), socket)
      .catch((error) => console.error(`connection lost: ${error}`))
      .finally(() => socket.destroy());
  });

/** Sends each text once the last has been answered. */
export async function shout(port: number, texts: readonly string[]): Promise<string[]> {
  const socket = connect(port, "127.0.0.1");
  await using incoming = reader(socket);
  const answers = [];
  for (const [id, text] of texts.entries()) {
    socket.write(encode(request, { id, text }));
    const answer = await incoming.read(reply);
    if (answer.status === "refused") throw new Error(`the server refused: ${answer.text}`);
    answers.push(answer.text);
  }
  return answers;
}
