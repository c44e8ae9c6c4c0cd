/** Text of up to so many bytes is built in JavaScript: a call into TextDecoder costs more than the work. */
export const SHORT = 32;

/** Keys and names come again and again. To find the last copy is quicker than to make one, and a Map has hashed it. */
const REMEMBERED_SIZE = 12;
const SLOTS = 1024;
const recent = /* @__PURE__ */ (() => new Array<string>(SLOTS).fill(""))();

/** By size, the list of arguments for `fromCharCode`. */
const codeLists: number[][] = [];

function makeString(bytes: Uint8Array, start: number, size: number): string | undefined {
  codeLists[size] ??= new Array<number>(size).fill(0);
  const codes = codeLists[size];
  let allBits = 0;
  for (let index = 0; index < size; index++) {
    codes[index] = bytes[start + index]!;
    allBits |= codes[index]!;
  }
  return allBits < 0x80 ? String.fromCharCode.apply(null, codes) : undefined;
}

/** The text of some bytes, if they are few and all ASCII. */
export function shortAscii(bytes: Uint8Array, start: number, end: number): string | undefined {
  const size = end - start;
  if (size === 0) return "";
  if (size > REMEMBERED_SIZE) return size > SHORT ? undefined : makeString(bytes, start, size);

  const slot = (size + 13 * bytes[start]! + 181 * bytes[start + (size >> 1)]! + 47 * bytes[end - 1]!) & (SLOTS - 1);
  const known = recent[slot]!;
  if (known.length === size) {
    let index = 0;
    while (index < size && known.charCodeAt(index) === bytes[start + index]) index++;
    if (index === size) return known;
  }
  const text = makeString(bytes, start, size);
  if (text !== undefined) recent[slot] = text;
  return text;
}
