/** Even, and at least the widest picture. */
const CAPACITY = 4096;

export interface Columns {
  /** `count` columns of `rows` values. */
  readonly values: Float32Array<ArrayBuffer>;
  readonly rows: number;
  readonly count: number;
  /** How many units (frames or cells) make a column: a power of two. */
  readonly unitsPerColumn: number;
}

const columnOf = ({ values, rows }: Columns, index: number): Float32Array =>
  values.subarray(index * rows, (index + 1) * rows);

/** How many units make a column once a timeline holds so many. */
export function columnWidth(units: number): number {
  let width = 1;
  while (units > CAPACITY * width) width *= 2;
  return width;
}

/**
 * Columns of powers along a stream of any length. When it is full, neighbours merge in pairs, so it always holds the
 * whole stream, in between half and all of its capacity.
 */
export class Timeline implements Columns {
  readonly values: Float32Array<ArrayBuffer>;
  count = 0;
  unitsPerColumn: number;

  /** `expectedUnits` only saves the merging. */
  constructor(
    readonly rows: number,
    private readonly merge: "sum" | "peak",
    expectedUnits = 0,
  ) {
    this.values = new Float32Array(CAPACITY * rows);
    this.unitsPerColumn = columnWidth(expectedUnits);
  }

  /** Merges `powers` into the column that holds `unit`. Units may come in any order. */
  add(unit: number, powers: Float32Array): void {
    while (unit >= CAPACITY * this.unitsPerColumn) this.#halve();
    const index = Math.floor(unit / this.unitsPerColumn);
    this.#mergeInto(index, powers);
    this.count = Math.max(this.count, index + 1);
  }

  #mergeInto(index: number, powers: Float32Array): void {
    const { values, rows } = this;
    const start = index * rows;
    if (this.merge === "sum") for (let row = 0; row < rows; row++) values[start + row]! += powers[row]!;
    else for (let row = 0; row < rows; row++) values[start + row] = Math.max(values[start + row]!, powers[row]!);
  }

  #halve(): void {
    const { values, rows } = this;
    const pairs = Math.ceil(this.count / 2);
    for (let pair = 0; pair < pairs; pair++) {
      values.copyWithin(pair * rows, 2 * pair * rows, (2 * pair + 1) * rows);
      this.#mergeInto(pair, columnOf(this, 2 * pair + 1));
    }
    values.fill(0, pairs * rows, this.count * rows);
    this.count = pairs;
    this.unitsPerColumn *= 2;
  }
}
