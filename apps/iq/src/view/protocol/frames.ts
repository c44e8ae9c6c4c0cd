// Pictures and traces travel as frames: the lengths of a head and a body, the head as JSON, and the body as bytes.

import { reader } from "@bin/stream";

const LENGTHS = 8;

export interface Frame<Head> {
  readonly head: Head;
  readonly body: Uint8Array<ArrayBuffer>;
}

/** What goes before a body of so many bytes. */
export function frameStart(head: object, bodyBytes: number): Uint8Array {
  const json = new TextEncoder().encode(JSON.stringify(head));
  const start = new Uint8Array(LENGTHS + json.length);
  const lengths = new DataView(start.buffer);
  lengths.setUint32(0, json.length);
  lengths.setUint32(4, bodyBytes);
  start.set(json, LENGTHS);
  return start;
}

export async function* framesIn<Head>(stream: ReadableStream<Uint8Array>): AsyncGenerator<Frame<Head>> {
  const bytes = reader(stream);
  try {
    while (!(await bytes.atEnd())) {
      const lengths = new DataView((await bytes.readExact(LENGTHS)).slice().buffer);
      const head = JSON.parse(new TextDecoder().decode(await bytes.readExact(lengths.getUint32(0))));
      // The copy is aligned for any typed array.
      yield { head, body: (await bytes.readExact(lengths.getUint32(4))).slice() };
    }
  } finally {
    await bytes.close();
  }
}
