// A pager transmitter for tests, by ITU-R M.584.

const SYNC = 0x7cd215d8;
const IDLE = 0x7a89c197;
const GENERATOR = 0b11101101001;

const bitsOf = (word: number, count: number) =>
  Array.from({ length: count }, (_, at) => (word >>> (count - 1 - at)) & 1);

/** 21 bits, ten check bits, and even parity. */
function codeword(data: number): number[] {
  let rest = data << 10;
  for (let bit = 30; bit >= 10; bit--) if (rest & (1 << bit)) rest ^= GENERATOR << (bit - 10);
  const bits = [...bitsOf(data, 21), ...bitsOf(rest, 10)];
  return [...bits, bits.reduce((parity, bit) => parity ^ bit)];
}

function pageBits(address: number, text: string): number[] {
  const letters = [...text].flatMap((letter) => bitsOf(letter.charCodeAt(0), 7).reverse()).join("");
  const message = letters.match(/.{1,20}/g)!.map((part) => codeword(Number.parseInt(`1${part.padEnd(20, "0")}`, 2)));
  const words = [...Array(2 * (address % 8)).fill(bitsOf(IDLE, 32)), codeword(((address >> 3) << 2) | 3), ...message];
  do words.push(bitsOf(IDLE, 32));
  while (words.length % 16 !== 0);
  const preamble = Array.from({ length: 576 }, (_, at) => 1 - (at % 2));
  return [...preamble, ...words.flatMap((word, at) => (at % 16 === 0 ? [...bitsOf(SYNC, 32), ...word] : word))];
}

/** A text page as cu8, with the carrier at `offset` Hz and a tenth of a second of noise before it. */
export function pocsagCapture(page: { address: number; text: string; baud: number; rate: number; offset: number }) {
  const { baud, rate, offset } = page;
  const bits = pageBits(page.address, page.text);
  const bytes = Buffer.alloc(2 * Math.ceil(rate * (0.1 + bits.length / baud)));
  let phase = 0;
  let state = 1;
  const noise = () => {
    state = (state * 48271) % 2147483647;
    return 127.5 + 16 * (state / 2147483647 - 0.5);
  };
  for (let at = 0; at < bytes.length; at += 2) {
    const bit = bits[Math.floor((at / 2 / rate - 0.1) * baud)];
    const size = bit === undefined ? 0 : 30;
    phase += (2 * Math.PI * (offset + (bit ? -4500 : 4500))) / rate;
    bytes[at] = Math.round(noise() + size * Math.cos(phase));
    bytes[at + 1] = Math.round(noise() + size * Math.sin(phase));
  }
  return bytes;
}
