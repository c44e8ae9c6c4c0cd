import { alt, ascii, eof, map, type Parser, preceded, refine, struct, tag, takeWhile, terminated } from "@bin/core";
import { fromHex, toHex } from "@bin/core/bytes";

export interface AvrLine {
  /** In ticks of a 12 MHz clock, in 48 bits. Only a line that starts with `@` has it. */
  timestamp?: number | undefined;
  /** 7 or 14 bytes for `message`, or the 2 of a Mode A or C reply. */
  bytes: Uint8Array;
}

const hex = (digits: number) => refine(ascii(digits), (text) => /^[0-9a-f]*$/i.test(text), `${digits} hex digits`);

const timestamp = map(
  hex(12),
  (text) => Number.parseInt(text, 16),
  (ticks) => (typeof ticks === "number" ? ticks.toString(16).padStart(12, "0") : ""),
);

const HEX_DIGITS = new Set(new TextEncoder().encode("0123456789abcdefABCDEF"));
const frame = map(
  refine(
    takeWhile((byte) => HEX_DIGITS.has(byte), { max: 28 }),
    ({ length }) => length === 4 || length === 14 || length === 28,
    "4, 14 or 28 hex digits",
  ),
  (digits): Uint8Array => fromHex(String.fromCharCode(...digits)),
  (bytes) => new TextEncoder().encode(toHex(bytes)),
);

const line = struct({
  timestamp: alt(preceded(tag("@"), timestamp), tag("*")),
  bytes: terminated(frame, tag(";")),
  end: alt(tag("\n"), tag("\r\n"), eof),
});

/**
 * One line of the text feed that dump1090 and readsb print with `--raw`, and serve on port 30002: `*5d4d20237a55a6;`.
 * @example
 * for await (const { bytes } of decode(avrLine, process.stdin)) console.log(safeParse(message, bytes));
 */
export const avrLine: Parser<AvrLine> = map(
  line,
  ({ timestamp, bytes }): AvrLine => (timestamp === "*" ? { bytes } : { timestamp, bytes }),
  ({ timestamp, bytes }) => ({ timestamp: timestamp ?? "*", bytes, end: "\n" }) as const,
);
