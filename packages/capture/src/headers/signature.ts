/** Whether the bytes at `offset` spell `text`, a byte for each character. Loading a grammar to ask would slow every run. */
export const hasText = (bytes: Uint8Array, text: string, offset = 0): boolean =>
  [...text].every((character, index) => bytes[offset + index] === character.charCodeAt(0));
