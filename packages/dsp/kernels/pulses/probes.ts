// What a few scattered samples tell about many. A turn is a later sample times the conjugate of an earlier one.

const GOLDEN = 0.6180339887498949;

/** The place of the `index`th of some samples among `count`. They are spread evenly, but in step with no signal. */
export function scattered(index: i32, count: i32): i32 {
  const turns = <f64>index * GOLDEN;
  return <i32>((turns - Math.floor(turns)) * <f64>count);
}

/** Copies `picks` of `count` f32. */
export function pick(values: usize, count: i32, picks: i32, output: usize): void {
  for (let index = 0; index < picks; index++) {
    store<f32>(output + 4 * index, load<f32>(values + 4 * inline.always(scattered(index, count))));
  }
}

function powerAt(at: usize): f32 {
  return load<f32>(at) * load<f32>(at) + load<f32>(at, 4) * load<f32>(at, 4);
}

function turnReal(at: usize, later: usize): f32 {
  return load<f32>(later) * load<f32>(at) + load<f32>(later, 4) * load<f32>(at, 4);
}

function turnImaginary(at: usize, later: usize): f32 {
  return load<f32>(later, 4) * load<f32>(at) - load<f32>(later) * load<f32>(at, 4);
}

function add(at: usize, value: f32): void {
  store<f32>(at, load<f32>(at) + value);
}

/** For `picks` pairs of samples that are `lag` apart among `count`, adds their power and their turn to three f32. */
export function addTurns(samples: usize, count: i32, picks: i32, lag: i32, sums: usize): void {
  for (let index = 0; index < picks; index++) {
    const at = samples + 8 * scattered(index, count - lag);
    const later = at + 8 * lag;
    add(sums, (powerAt(at) + powerAt(later)) / 2);
    add(sums + 4, turnReal(at, later));
    add(sums + 8, turnImaginary(at, later));
  }
}

/** How many of `picks` samples have under half the level of both those that lie `apart` from them. */
export function countDips(samples: usize, count: i32, picks: i32, apart: i32): i32 {
  let found = 0;
  for (let index = 0; index < picks; index++) {
    const at = samples + 8 * (apart + scattered(index, count - 2 * apart));
    if (powerAt(at) * 4 < min(powerAt(at - 8 * apart), powerAt(at + 8 * apart))) found++;
  }
  return found;
}

/**
 * Writes `picks` turns from one sample to the next, as points in the unit circle. To `means` go five f32: the means of
 * their x, y, x², y² and xy.
 */
export function pickTurns(samples: usize, count: i32, picks: i32, points: usize, means: usize): void {
  memory.fill(means, 0, 20);
  const share = <f32>1 / <f32>picks;
  for (let index = 0; index < picks; index++) {
    const at = samples + 8 * scattered(index, count);
    const power = max<f32>((powerAt(at) + powerAt(at + 8)) / 2, 1e-36);
    const x = turnReal(at, at + 8) / power;
    const y = turnImaginary(at, at + 8) / power;
    store<f32>(points + 8 * index, x);
    store<f32>(points + 8 * index, y, 4);
    add(means, share * x);
    add(means + 4, share * y);
    add(means + 8, share * x * x);
    add(means + 12, share * y * y);
    add(means + 16, share * x * y);
  }
}

/** Writes four f32: the sum of the points that lie further than `middle` in a direction, and that of the others. */
export function sumSides(points: usize, count: i32, cos: f32, sin: f32, middle: f32, sums: usize): void {
  memory.fill(sums, 0, 16);
  for (let at = points; at < points + 8 * count; at += 8) {
    const side = load<f32>(at) * cos + load<f32>(at, 4) * sin > middle ? sums : sums + 8;
    add(side, load<f32>(at));
    add(side + 4, load<f32>(at, 4));
  }
}
