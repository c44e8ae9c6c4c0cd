/** How a cu8 byte x becomes a float: (x - offset) * factor, or / divisor, with every step in float32. */
export type Scale = { readonly offset: number } & ({ readonly factor: number } | { readonly divisor: number });

/** Whose rule turns a cu8 byte into a float: GNU Radio's source, its wiki's flowgraph, pyrtlsdr's, or sox's. */
export type ScaleName = "osmosdr" | "grc" | "unit" | "pcm";

export const scales = {
  osmosdr: { offset: 127.4, factor: 1 / 128 },
  grc: { offset: 127, factor: 0.008 },
  unit: { offset: 127.5, divisor: 127.5 },
  pcm: { offset: 128, factor: 1 / 128 },
} as const satisfies Record<ScaleName, Scale>;

export function scaleByte(byte: number, scale: Scale): number {
  const centred = Math.fround(byte - Math.fround(scale.offset));
  return Math.fround("factor" in scale ? centred * Math.fround(scale.factor) : centred / scale.divisor);
}
