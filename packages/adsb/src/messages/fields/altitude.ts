import { bits, constant, flag, map, type Parser, refine, struct, succeed } from "@bin/core";
import { either, type Group, orCode } from "./groups.js";
import { nothing, scaled, widthOf } from "./numbers.js";
import { pulses } from "./pulses.js";

/** Each of `codes` before each of `endings`, which run forwards and backwards in turn, so one bit changes at a time. */
const reflected = (codes: string[], endings: string[]) =>
  codes.flatMap((code, index) => (index % 2 === 0 ? endings : endings.toReversed()).map((ending) => code + ending));
const grayCodes = (width: number): string[] => (width === 0 ? [""] : reflected(grayCodes(width - 1), ["0", "1"]));

/** Gillham's code, in order from -1,200 feet: eight bits count in 500s, and three in 100s. */
const GILLHAM = reflected(grayCodes(8), ["001", "011", "010", "110", "100"]);
const GILLHAM_STEPS = new Map(GILLHAM.map((code, index) => [code, index]));

function inHundreds(sent: string): Parser<number> {
  const code = pulses(sent, "D2 D4 A1 A2 A4 B1 B2 B4 C1 C2 C4");
  const steps = map(
    refine(code, (text) => GILLHAM_STEPS.has(text), "a Gillham code"),
    (text) => GILLHAM_STEPS.get(text)!,
    (step) => GILLHAM[step] ?? "",
  );
  return scaled(steps, 100, -1200);
}

/** An 11-bit count from -1,000 feet, around the M bit and the Q bit. */
function inTwentyFives(metric: Parser<false>): Parser<number> {
  const steps = map(
    struct({ high: bits(6), metric, middle: bits(1), q: constant(flag, true), low: bits(4) }),
    ({ high, middle, low }) => 32 * high + 16 * middle + low,
    (step) => {
      const [high, middle, low] = [Math.floor(step / 32), Math.floor(step / 16) % 2, step % 16];
      return { high, metric: false, middle, q: true, low } as const;
    },
  );
  return scaled(steps, 25, -1000);
}

/** The standard gives no code for altitudes in metres, so those stay as `altitudeCode`, as damaged ones do. */
function altitudeAs<const Name extends string>(name: Name, fine: Parser<number>, coarse: Parser<number>) {
  const key: string = name;
  const group: Group<unknown> = either(
    { [key]: fine, altitudeStepFeet: succeed(25) },
    { [key]: coarse, altitudeStepFeet: succeed(100) },
    { [key]: nothing(widthOf(fine)) },
  );
  return orCode(group as Group<{ [Key in Name]: number } & { altitudeStepFeet: 25 | 100 }>, "altitudeCode");
}

/** The 13 bits of a reply. */
export const replyAltitude = altitudeAs(
  "altitudeFeet",
  inTwentyFives(constant(flag, false)),
  inHundreds("C1 A1 C2 A2 C4 A4 M B1 Q B2 D2 B4 D4"),
);

/** The 12 bits of a squitter, which has no M bit. */
export const squitterAltitude = <const Name extends string>(name: Name) =>
  altitudeAs(name, inTwentyFives(succeed(false)), inHundreds("C1 A1 C2 A2 C4 A4 B1 Q B2 D2 B4 D4"));
