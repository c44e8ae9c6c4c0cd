// How well some integers pass for a radio signal, as the bits that it would take to write them down.
//
// A signal has no favourite phase, and its strength keeps to a few ranges. So a sample is written as the ring around
// zero that it lies in, and then its place in that ring. A receiver that clips puts samples on the border of the range,
// so the border's edges and corners count as two more rings. Bytes that are read in the wrong format scatter over wide
// rings, and cost more.

/** Rings are one step wide up to this radius, and from there on there are this many to each doubling. */
const RINGS_PER_OCTAVE = 8;
const [EDGE, CORNER, FIRST_RING] = [0, 1, 2];

const ringOf = (radius: number) =>
  Math.floor(radius < RINGS_PER_OCTAVE ? radius : RINGS_PER_OCTAVE * (1 + Math.log2(radius / RINGS_PER_OCTAVE)));

const innerRadius = (ring: number) =>
  ring < RINGS_PER_OCTAVE ? ring : RINGS_PER_OCTAVE * 2 ** (ring / RINGS_PER_OCTAVE - 1);

/** How many low bits never change, as in samples that were widened from a narrower format. */
function unusedBits(values: ArrayLike<number>, bits: number): number {
  const highest = 2 ** (bits - 1) - 1;
  let changes = 0;
  let first: number | undefined;
  for (let index = 0; index < values.length; index++) {
    const value = values[index]!;
    if (value === highest || value === -highest - 1) continue;
    first ??= value;
    changes |= value ^ first;
  }
  return changes === 0 ? 0 : Math.min(31 - Math.clz32(changes & -changes), bits - 8);
}

/** The bits that signed values of this width cost, as interleaved I and Q. */
export function signalCost(values: ArrayLike<number>, width: number): number {
  const unused = unusedBits(values, width);
  const limit = 2 ** (width - unused - 1) - 0.5;
  const counts = new Uint32Array(FIRST_RING + RINGS_PER_OCTAVE * width);
  for (let index = 0; index < values.length; index += 2) {
    // Half a step up, so that the range is the same on both sides of zero.
    const i = Math.abs((values[index]! >> unused) + 0.5);
    const q = Math.abs((values[index + 1]! >> unused) + 0.5);
    const clipped = Number(i === limit) + Number(q === limit);
    counts[clipped === 0 ? FIRST_RING + ringOf(Math.sqrt(i * i + q * q)) : clipped === 1 ? EDGE : CORNER]!++;
  }
  const placesIn = (index: number) => {
    if (index < FIRST_RING) return index === EDGE ? 8 * limit : 4;
    const ring = index - FIRST_RING;
    return Math.max(4, Math.PI * (innerRadius(ring + 1) ** 2 - innerRadius(ring) ** 2));
  };
  const samples = values.length / 2;
  return counts.reduce(
    (sum, count, index) => sum + (count && count * Math.log2((samples / count) * placesIn(index))),
    0,
  );
}
