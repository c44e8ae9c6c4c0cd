export const COUNT = 1000;

let state = 1;
function below(bound: number): number {
  state = (Math.imul(state, 1103515245) + 12345) >>> 0;
  return (state >>> 8) % bound;
}

const noise = (size: number) => Array.from({ length: size }, () => below(256));
const records = (make: () => number[]) => Array.from({ length: COUNT }, () => Buffer.from(make()));

export const inputs = {
  points: records(() => noise(6)),
  frames: records(() => {
    const size = below(40);
    return [...noise(8), 0, size, ...noise(size)];
  }),
  ipv4: records(() => {
    const words = 5 + below(3);
    return [0x40 | words, ...noise(4 * words - 1 + below(40))];
  }),
  /** A seven-byte header whose last byte is one of eight kinds, then four bytes. */
  messages: records(() => [...noise(6), below(8), ...noise(4)]),
};
