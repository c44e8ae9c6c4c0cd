// Counts the segments of a database file of any size, without holding their payloads.
import { bitfields, ref, skip, struct, tag, u32le, u64le, when } from "@bin/core";
import { decodeBatches } from "@bin/stream";
import { openFile } from "@bin/stream/node";

export const segment = struct({
  magic: tag("SG"),
  flags: bitfields({ reserved: 6, deleted: "flag", expires: "flag" }),
  size: u32le,
  expiry: when(ref("flags.expires"), u64le),
  payload: skip(ref("size")),
});

export async function countSegments(path: string): Promise<{ live: number; deleted: number }> {
  await using file = await openFile(path);
  await file.read(tag("SEGDB\x01"));

  const counts = { live: 0, deleted: 0 };
  for await (const segments of decodeBatches(segment, file)) {
    for (const { flags } of segments) counts[flags.deleted ? "deleted" : "live"]++;
  }
  return counts;
}
