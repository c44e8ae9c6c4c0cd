/** Each lane is paired with the same lane of `partners`. Those under the mask take the greater value. */
function exchanged(x: v128, partners: v128, mask: v128): v128 {
  return v128.bitselect(f32x4.pmax(x, partners), f32x4.pmin(x, partners), mask);
}

function reversed(x: v128): v128 {
  return v128.shuffle<f32>(x, x, 3, 2, 1, 0);
}

function orderNeighbours(x: v128): v128 {
  return inline.always(exchanged(x, v128.shuffle<f32>(x, x, 1, 0, 3, 2), i32x4(0, -1, 0, -1)));
}

function orderHalves(x: v128, partners: v128): v128 {
  return inline.always(orderNeighbours(inline.always(exchanged(x, partners, i32x4(0, 0, -1, -1)))));
}

/**
 * Batcher's bitonic sort of `count` f32, in place. It has no branches that depend on the values, and orders four pairs
 * at once. It pads the values to a power of two, of at least 4, so there must be room for that.
 */
export function sort(values: usize, count: i32): void {
  let size: usize = 16;
  while (size < (<usize>count) << 2) size <<= 1;
  const end = values + size;
  for (let at = values + ((<usize>count) << 2); at < end; at += 4) store<f32>(at, Infinity);

  for (let at = values; at < end; at += 16) {
    const pairs = inline.always(orderNeighbours(v128.load(at)));
    v128.store(at, inline.always(orderHalves(pairs, inline.always(reversed(pairs)))));
  }
  // Each round merges the sorted halves of blocks of this many bytes.
  for (let block: usize = 32; block <= size; block <<= 1) {
    for (let start = values; start < end; start += block) {
      for (let low = start, high = start + block - 16; low < high; low += 16, high -= 16) {
        const a = v128.load(low);
        const b = inline.always(reversed(v128.load(high)));
        v128.store(low, f32x4.pmin(a, b));
        v128.store(high, inline.always(reversed(f32x4.pmax(a, b))));
      }
    }
    for (let apart = block >> 2; apart >= 16; apart >>= 1) {
      // This counts through the offsets in which the bit `apart` is clear.
      for (let offset: usize = 0; offset < size; offset = (offset + apart + 16) & ~apart) {
        const a = v128.load(values + offset);
        const b = v128.load(values + offset + apart);
        v128.store(values + offset, f32x4.pmin(a, b));
        v128.store(values + offset + apart, f32x4.pmax(a, b));
      }
    }
    for (let at = values; at < end; at += 16) {
      const x = v128.load(at);
      v128.store(at, inline.always(orderHalves(x, v128.shuffle<u64>(x, x, 1, 0))));
    }
  }
}
