/** The encoding of text that starts with a byte-order mark or an ASCII character. */
export function encodingOf([first, second, third, fourth]: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" | "utf-32" {
  const littleEndian = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  if ((littleEndian && third === 0 && fourth === 0) || (first === 0 && second === 0)) return "utf-32";
  if (littleEndian) return "utf-16le";
  return (first === 0xfe && second === 0xff) || first === 0 ? "utf-16be" : "utf-8";
}

/** Decodes UTF-8 or UTF-16, drops a byte-order mark, and puts U+FFFD for invalid bytes. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  const whole = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const units = whole.subarray(0, whole.length & ~1);
  const ordered = encoding === "utf-16be" ? Buffer.from(units).swap16() : units;
  return (encoding === "utf-8" ? whole.toString() : ordered.toString("utf16le")).replace(/^\ufeff+/, "");
}
