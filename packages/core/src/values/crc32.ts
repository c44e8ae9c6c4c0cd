/** Eight tables of 256, so that eight bytes are folded in at a time. Table `k` is a byte followed by `k` zeros. */
let tables: Int32Array | undefined;

function makeTables(): Int32Array {
  const made = new Int32Array(8 * 256);
  for (let index = 0; index < made.length; index++) {
    let crc = index < 256 ? index : made[index - 256]!;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0xedb88320 : crc >>> 1;
    made[index] = crc;
  }
  return made;
}

/** The CRC-32 of PNG, gzip, ZIP and Ethernet, for `checksummed`. */
export function crc32(bytes: Uint8Array): number {
  tables ??= makeTables();
  const t = tables;
  let crc = -1;
  let i = 0;
  for (; i + 8 <= bytes.length; i += 8) {
    crc =
      t[1792 + ((crc ^ bytes[i]!) & 255)]! ^
      t[1536 + (((crc >> 8) ^ bytes[i + 1]!) & 255)]! ^
      t[1280 + (((crc >> 16) ^ bytes[i + 2]!) & 255)]! ^
      t[1024 + ((crc >>> 24) ^ bytes[i + 3]!)]! ^
      t[768 + bytes[i + 4]!]! ^
      t[512 + bytes[i + 5]!]! ^
      t[256 + bytes[i + 6]!]! ^
      t[bytes[i + 7]!]!;
  }
  for (; i < bytes.length; i++) crc = t[(crc ^ bytes[i]!) & 255]! ^ (crc >>> 8);
  return ~crc >>> 0;
}
