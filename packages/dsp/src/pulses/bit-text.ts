/** Bits from `1101` or `0xd`. Spaces and underscores may group them. Undefined for any other text. */
export function bitsOf(text: string): string | undefined {
  const plain = String(text).replace(/[\s_]/g, "");
  if (/^(0b)?[01]+$/.test(plain)) return plain.replace("0b", "");
  if (!/^0x[\da-f]+$/i.test(plain)) return undefined;
  return Array.from(plain.slice(2), (digit) => Number.parseInt(digit, 16).toString(2).padStart(4, "0")).join("");
}
