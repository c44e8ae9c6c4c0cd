/** Even, and at least the widest picture. */
const CAPACITY = 4096;

/**
 * Columns of values along a stream of any length. When it is full, neighbours merge in pairs, so it always holds the
 * whole stream, in between half and all of its capacity.
 */
export class Timeline {
  /** How many units (frames or cells) make a column. It doubles with every merge. */
  unitsPerColumn = 1;
  count = 0;
  readonly #values: Float32Array;

  constructor(
    readonly rows: number,
    private readonly merge: "mean" | "peak",
  ) {
    this.#values = new Float32Array(CAPACITY * rows);
  }

  column(index: number): Float32Array {
    return this.#values.subarray(index * this.rows, (index + 1) * this.rows);
  }

  append(column: ArrayLike<number>): void {
    this.#values.set(column, this.count++ * this.rows);
    if (this.count < CAPACITY) return;
    const values = this.#values;
    const { rows } = this;
    const peak = this.merge === "peak";
    for (let pair = 0; pair < CAPACITY / 2; pair++) {
      for (let row = 0; row < rows; row++) {
        const a = values[2 * pair * rows + row]!;
        const b = values[(2 * pair + 1) * rows + row]!;
        values[pair * rows + row] = peak ? Math.max(a, b) : a / 2 + b / 2;
      }
    }
    this.count /= 2;
    this.unitsPerColumn *= 2;
  }
}
