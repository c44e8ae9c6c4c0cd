import type { Train } from "../keying/runs.js";

const [ZERO, ONE, SPACE] = [48, 49, 32];
const decoder = new TextDecoder();

/** Rows are built in these bytes, since a string that grows a bit at a time is a chain of as many objects. */
let bytes = new Uint8Array(4096);

/** Gathers bits into rows. Only one may be in use at a time. */
export class RowWriter {
  #length = 0;

  add(isOne: boolean, count = 1): void {
    this.#put(isOne ? ONE : ZERO, count);
  }

  endRow(): void {
    this.#put(SPACE, 1);
  }

  /** Those that are not empty. */
  rows(): string[] {
    return decoder.decode(bytes.subarray(0, this.#length)).split(" ").filter(Boolean);
  }

  #put(code: number, count: number): void {
    const end = this.#length + count;
    if (end > bytes.length) {
      const larger = new Uint8Array(2 * end);
      larger.set(bytes);
      bytes = larger;
    }
    while (this.#length < end) bytes[this.#length++] = code;
  }
}

/** The rows that `write` makes of each run in turn. The end of a train ends a row. */
export function rowsOf(
  trains: readonly Train[],
  write: (writer: RowWriter, train: Train, at: number, index: number) => void,
): string[] {
  const writer = new RowWriter();
  trains.forEach((train, index) => {
    for (let at = 0; at < train.widths.length; at++) write(writer, train, at, index);
    writer.endRow();
  });
  return writer.rows();
}
