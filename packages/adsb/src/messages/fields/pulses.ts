import { bits, constant, flag, map, type Parser, struct } from "@bin/core";

/**
 * Bits that are sent in the order of the pulses of the older Mode A and C replies, as text in the order that gives them
 * meaning: `pulses("C1 A1", "A1 C1")` reads 1, 0 as "01". A bit that is sent but not `meant` must be 0.
 */
export function pulses(sent: string, meant: string): Parser<string> {
  const order = meant.split(" ");
  const fields = sent.split(" ").map((name) => [name, order.includes(name) ? bits(1) : constant(flag, false)] as const);
  return map(
    struct(Object.fromEntries(fields)),
    (found) => order.map((name) => found[name]).join(""),
    (text) => Object.fromEntries(order.map((name, index) => [name, Number(text[index])])),
  );
}
