// The choice of a coding, on exact timings. Pulses are positive and gaps negative, in units of 100 samples.

import { describe, expect, test } from "vitest";
import { randomOf } from "./devices.fixture.js";
import { fromTimings } from "./from-timings.js";
import { keyed, times } from "./senders.fixture.js";

const BITS = "110100100001111010110001011100101001";
const OTHER = "011011100010110100001101001110101101";

const pwm = (bits) => keyed(bits, [1, -3], [3, -1]);
const ppm = (bits) => [...keyed(bits, [1, -4], [1, -2]), 1];
const manchester = (bits) => keyed(bits, [1, -1], [-1, 1]);
const pcm = (bits) => keyed(bits, [1], [-1]);
const rz = (bits) => keyed(bits, [1, -1], [-2]);
const scaled = (units, factor) => units.map((width) => width * factor);

function packetsOf(units, { modulation = "ook", ...settings } = {}) {
  const widths = [0];
  for (const width of units) {
    if (width > 0 === (widths.length % 2 === 1)) widths[widths.length - 1] += 100 * Math.abs(width);
    else widths.push(100 * Math.abs(width));
  }
  return fromTimings({ modulation, start: 0, widths }, 1e6, settings);
}
/** Each packet's coding and rows, as one list. An unsure packet is empty. */
const read = (units, settings) => packetsOf(units, settings).map(({ fit }) => (fit ? [fit.coding, ...fit.rows()] : []));

/** A click in the middle of the run at this place. */
function clicked(units, at) {
  const width = units[at];
  return units.toSpliced(at, 1, 0.45 * width, -0.1 * width, 0.45 * width);
}

function ragged(count, seed = 1) {
  const random = randomOf(seed);
  return Array.from({ length: count }, (_, at) => (at % 2 ? -1 : 1) * (0.5 + 4 * random()));
}

describe("the cheapest coding is taken", () => {
  test.for([
    ["pwm", "with its gap first", keyed(BITS, [-3, 1], [-1, 3])],
    ["pwm", "that is valid Manchester too", keyed(BITS, [1, -1], [2, -2])],
    ["pwm", "whose widths are close", keyed(BITS, [2, -2], [3, -3])],
    ["ppm", "that is valid RZ too", [...keyed(BITS, [1, -3], [1, -1]), 1]],
    ["manchester", "whose pulses pass for PWM", manchester(BITS)],
    ["rz", "whose gaps pass for PPM", rz(BITS)],
    ["rz", "with narrow pulses", keyed(BITS, [0.6, -1.4], [-2])],
    ["rz", "after a long pulse", [10, -1, ...rz(BITS)]],
  ])("%s %s", ([coding, , units]) => {
    expect(read(units)).toEqual([[coding, BITS]]);
  });

  test("a long preamble does not make Manchester of PCM", () => {
    const bits = `${"10".repeat(120)}${BITS}`;
    expect(read(pcm(bits))).toEqual([["pcm", bits]]);
  });

  test("plain bits with no run of three are not Manchester, whose short runs come in pairs", () => {
    const bits = BITS.replace(/../g, (two) => ({ "00": "100", "01": "110", 10: "1100", 11: "10" })[two]).concat("1");
    expect(read(pcm(bits))).toEqual([["pcm", bits]]);
  });

  test("a preamble that is nearly all of a packet does not hide its data", () => {
    const bits = `${"10".repeat(900)}${BITS}`;
    expect(read(pcm(bits))).toEqual([["pcm", bits]]);
  });

  test("narrow pulses of RZ are read with a given bit", () => {
    expect(read(keyed(BITS, [0.4, -1.6], [-2]), { coding: "rz", long: 200 })).toEqual([["rz", BITS]]);
  });

  test("a preamble with other gaps, or other pulses, does not hide PWM", () => {
    expect(read([...times(90, [1, -1]), 8, -2, ...pwm(BITS)])).toEqual([["pwm", "1".repeat(90), BITS]]);
    expect(read([...times(90, [0.4, -1]), -20, ...pwm(BITS)])).toEqual([["pwm", "1".repeat(90), BITS]]);
  });

  test("PWM is not taken for plain bits, which spell out its syncs more cheaply", () => {
    const bits = "0001011000000000111100000000";
    const row = [...times(4, [3, -3]), ...keyed(bits, [1, -2], [2, -1])];
    expect(read(times(3, [...row, -6]))).toEqual([["pwm", bits, bits, bits]]);
    expect(read([1, -4, ...times(4, [4, -4]), -20, ...row, ...row])).toEqual([["pwm", "1", bits, bits]]);
  });

  test("nor is PPM whose rows are so short that a sync costs much", () => {
    const bits = "0000111111110000";
    expect(read(times(3, [1, -4, ...keyed(bits, [1, -2], [1, -1]), 1, -6]))).toEqual([["ppm", bits, bits, bits]]);
  });

  test("PCM keeps a near tie if the other coding does not earn its name", () => {
    const bits = "1010001111001111000110001111011111001111";
    expect(read(pcm(bits))).toEqual([["pcm", bits]]);
  });

  test("PWM whose gap comes first is not taken for plain bits", () => {
    expect(read(times(3, [8, ...keyed(BITS, [-2, 1], [-1, 2]), -30]))).toEqual([["pwm", BITS, BITS, BITS]]);
  });

  test("plain bits of FSK are not RZ, unless that is asked for", () => {
    const units = [...rz(BITS), 1, -1, 2, -1, ...rz(BITS)];
    expect(read(units, { modulation: "fsk" })[0][0]).toBe("pcm");
    expect(read(rz(BITS), { modulation: "fsk", coding: "rz" })).toEqual([["rz", BITS]]);
  });

  test("the blips of phase keying are not PCM", () => {
    const symbols = [...BITS.matchAll(/(.)\1*/g)].flatMap(([run], at) => [run.length + (at % 3), -1]);
    expect(read(symbols)).toEqual([[]]);
    expect(read(scaled(symbols, -1), { modulation: "fsk" })).toEqual([[]]);
  });
});

describe("a coding must earn its name", () => {
  test("random widths seldom get one", () => {
    const named = Array.from({ length: 300 }, (_, seed) => read(ragged(11 + (seed % 60), seed)).flat());
    expect(named.filter(({ length }) => length > 0).length).toBeLessThanOrEqual(3);
  });

  test("only the commonest of many widths are listed", () => {
    const widths = Array.from({ length: 15 }, (_, at) => times(2, [0.05 * 1.5 ** at, -1])).flat();
    expect(packetsOf(widths)[0].widths.pulses).toHaveLength(12);
  });

  test("one row of long runs gets none, since any widths lie near so fine a beat", () => {
    const random = randomOf(1);
    const long = Array.from(
      { length: 61 },
      (_, at) => (at % 2 ? -1 : 1) * (at < 14 ? 1 : 2 + Math.floor(14 * random())),
    );
    expect(read(long).flat()).toEqual([]);
  });

  test("nor does it if they are on the beat", () => {
    const random = randomOf(1);
    const runs = Array.from(
      { length: 61 },
      (_, at) => (at % 2 ? -1 : 1) * (at % 8 < 2 ? 1 : 3 + Math.floor(9 * random())),
    );
    expect(read(runs).flat()).toEqual([]);
  });

  test("random widths get none by being repeated", () => {
    for (let seed = 0; seed < 10; seed++) expect(read(times(3, [...ragged(61, seed), -60])).flat()).toEqual([]);
  });

  test.for([
    ["pwm", pwm(BITS), 36],
    ["ppm", ppm(BITS), 35],
    ["manchester", manchester(BITS), 30],
    ["pcm", pcm(BITS + OTHER), 30],
  ])("a damaged row of %s is left out, and alone it is unsure", ([coding, units, at]) => {
    const [bits, damaged] = [coding === "pcm" ? BITS + OTHER : BITS, clicked(units, at)];
    expect(read(damaged)).toEqual([[]]);
    const among = [...units, -60, ...damaged, -60, ...units];
    expect(read(among)).toEqual([[coding, bits, bits]]);
    expect(packetsOf(among)[0].fit.damaged).toBe(1);
    expect(read(among, { coding })[0]).toHaveLength(4);
  });

  test("a click that cuts a long gap of PPM into two short ones is damage", () => {
    expect(read(clicked(ppm(BITS), 25))).toEqual([[]]);
  });

  test("one row among many scraps is not enough", () => {
    expect(read([...pwm("1010011010"), ...times(4, [-6, 3, -1, 1, -9, 1, -3, 3, -13, 3, -1, 1])]).flat()).toEqual([]);
  });

  test("the good part of a damaged row is not given as a row", () => {
    expect(read(clicked(pcm(`${BITS}00000${times(3, [OTHER]).join("")}`), 20)).flat()).toEqual([]);
  });

  test("a damaged row is not cut at its longest gap, to give the half that is whole", () => {
    expect(read(clicked(ppm(BITS + OTHER).with(75, -4.2), 121)).flat()).toEqual([]);
  });

  test("a row with an odd width is as it was sent if it repeats", () => {
    const odd = ppm(BITS).with(35, -3.1);
    expect(read(odd)).toEqual([[]]);
    expect(read([...odd, -9, ...odd])).toEqual([["ppm", ...times(2, [`${BITS.slice(0, 17)}1${BITS.slice(18)}`])]]);
  });

  test("a few such rows leave a packet whole, so that it need not be read again", () => {
    const rows = [...times(2, [...ppm(BITS).with(35, -3.1), -9]), ...times(8, [...ppm(BITS), -9])];
    expect(packetsOf(rows)).toMatchObject([{ fit: { isWhole: true } }]);
  });

  test.for([
    ["a gap of PWM that is a little long", pwm(BITS).with(37, -2), "pwm", BITS],
    ["a sync between a preamble and the data", [...ppm("0".repeat(12)), -1, ...ppm(BITS)], "ppm", BITS],
    ["a long run of PCM that is off the beat", [...pcm(OTHER), -12.45, ...pcm(BITS)], "pcm", BITS],
    ["a ragged end", [...ppm(BITS), -0.7, 0.3, -1.1, 0.2], "ppm", BITS],
  ])("%s does no damage", ([, units, coding, bits]) => {
    expect(read(units)).toEqual([[coding, expect.stringContaining(bits)]]);
  });

  test("Manchester has its own bits on each side of a sync that breaks its pairs", () => {
    const data = `1111${BITS}0000`;
    const units = [...manchester("0110"), -1, ...manchester(data), -1, ...manchester("1010")];
    expect(read(units)).toEqual([["manchester", expect.stringContaining(data)]]);
  });

  test("a row that ends in a wreck is damaged, and so are the scraps of one", () => {
    const wreck = [...pwm(BITS.slice(0, 30)), 0.3, -0.3, 1.9, -2.2, 0.4, -0.2, 0.2, -2, 0.35, -0.2, 0.2];
    const scraps = times(6, [3, -1, 1, -9]);
    for (const units of [wreck, scraps]) {
      expect(read([...pwm(BITS), -30, ...units, -30, ...pwm(BITS)])).toEqual([["pwm", BITS, BITS]]);
    }
  });

  test("a sync between the two widths of PWM parts its rows, and one odd pulse does not", () => {
    const wide = (bits) => keyed(bits, [1, -4], [4, -1]);
    expect(read(times(3, [2.5, -2.5, ...wide(BITS)]))).toEqual([["pwm", BITS, BITS, BITS]]);
    expect(read([...wide(BITS), 2.5, -2.5, ...wide(OTHER)])).toEqual([[]]);
  });
});

describe("each stretch has its own timings", () => {
  const repeated = (units, count = 3) => times(count, [...units, -6]);
  const thrice = (coding, bits) => [coding, bits, bits, bits];

  test("another speed", () => {
    const packets = packetsOf([...repeated(pwm(BITS)), ...repeated(keyed(BITS, [1.35, -2.7], [2.7, -1.35]))]);
    expect(packets.map(({ fit }) => [Math.round(fit.short), fit.rows().length])).toEqual([
      [100, 3],
      [135, 3],
    ]);
  });

  test("other codings on one beat", () => {
    const units = [...repeated(pwm(BITS)), -20, ...repeated(ppm(OTHER)), -20, ...repeated(manchester(BITS))];
    expect(read(units)).toEqual([thrice("pwm", BITS), thrice("ppm", OTHER), thrice("manchester", BITS)]);
  });

  test("repeats that agree outweigh any amount of damage after them", () => {
    expect(read([...repeated(pwm(BITS)), ...ragged(260)])[0]).toEqual(thrice("pwm", BITS));
  });

  test("single rows, with a pause between", () => {
    expect(read([...pwm(BITS), -80, ...scaled(ppm(OTHER), 1.7)])).toEqual([
      ["pwm", BITS],
      ["ppm", OTHER],
    ]);
  });

  test("a preamble that comes again with the data is no stretch of its own", () => {
    const bits = `${"110100".repeat(5)}0000${BITS}${"0".repeat(7)}1${OTHER}`;
    expect(read(times(2, [...pcm(bits), -50]))).toEqual([["pcm", bits, bits]]);
  });

  test("a scrap that is cut from damage gets no name", () => {
    expect(read([...ragged(31), -80, ...ppm("0001000100"), -70, ...scaled(pwm(BITS), 1.4)]).flat()).toEqual([
      "pwm",
      BITS,
    ]);
  });
});

describe("what frames a row is no part of it", () => {
  test("the first tone of FSK, whether it is a scrap or a sync", () => {
    expect(read([0.2, -1, ...pwm(BITS)], { modulation: "fsk" })).toEqual([["pwm", BITS]]);
    expect(packetsOf([8, -1, ...pwm(BITS)], { modulation: "fsk" })[0].fit.sync).toBe(800);
  });

  test("a gap of PPM that the carrier's end cuts short is no bit", () => {
    expect(read([...ppm(BITS), -1.5], { modulation: "fsk" })).toEqual([["ppm", BITS]]);
  });

  test("Manchester whose bits are all alike is read as zeros", () => {
    expect(read(manchester("0".repeat(12)), { coding: "manchester" })).toEqual([["manchester", "0".repeat(12)]]);
  });

  test("the gap between two syncs of Manchester, and a blip after it", () => {
    expect(read([6, -1, 6, -9, ...manchester(BITS), 0.3])).toEqual([["manchester", BITS]]);
  });
});

describe("rows of plain bits", () => {
  test("end at a pause between repeats, but not at a long run of zeros", () => {
    const bits = `${BITS}${"0".repeat(9)}1${OTHER}`;
    expect(read(pcm(bits))).toEqual([["pcm", bits]]);
    expect(read(times(3, [...pcm(bits), -20]))).toEqual([["pcm", bits, bits, bits]]);
  });

  test("end at 40 bits of silence", () => {
    expect(read([...pcm(BITS), -45, ...pcm(`1${OTHER}`)])).toEqual([["pcm", BITS, `1${OTHER}`]]);
  });

  test("go on through any number of zeros with FSK, whose carrier is still there", () => {
    const bits = `${BITS}${"0".repeat(45)}1${OTHER}`;
    expect(read(pcm(bits), { modulation: "fsk" })).toEqual([["pcm", bits]]);
  });

  test("are not cut at their longest run of zeros because both halves come again", () => {
    const bits = `${BITS}${"0".repeat(12)}1${OTHER}`;
    expect(read([...pcm(bits), -50, ...pcm(bits)])).toEqual([["pcm", bits, bits]]);
  });

  test("leave room for one more zero in the sender's next message", () => {
    expect(packetsOf(pcm(BITS))[0].fit.gap).toBeCloseTo(550);
  });

  test("follow a clock that drifts", () => {
    const bits = `${"0".repeat(7)}${BITS}${OTHER}`.replace(/^/, BITS).repeat(2);
    const drifting = pcm(bits).map((width, at) => width * (1 + (0.2 * at) / bits.length));
    expect(read(drifting)).toEqual([["pcm", bits]]);
  });

  test("are not taken for a receiver's noise when no run is like those near it", () => {
    const runs = Array.from({ length: 61 }, (_, at) => String(1 - (at % 2)).repeat(1 + ((at >> 1) % 5)));
    expect(read(pcm(runs.join("")))).toEqual([["pcm", runs.join("")]]);
  });

  test("need no run of one bit of each kind", () => {
    const bits = "1101110011011110001101100111011000111101110011";
    expect(read(pcm(bits))).toEqual([["pcm", bits]]);
  });
});

test("differential Manchester is read when it is asked for, from either half of a bit", () => {
  const dmc = (bits, level) =>
    [...bits].flatMap((bit) => {
      const halves = bit === "1" ? [level, -level] : [level, level];
      level = -halves[1];
      return halves;
    });
  for (const level of [1, -1]) expect(read(dmc(BITS, level), { coding: "dmc" })).toEqual([["dmc", BITS]]);
  expect(read(dmc(BITS, 1))[0][0]).toBe("manchester");
});

test("a receiver's noise is no packet, and does not hide one", () => {
  const noise = (seed) => scaled(ragged(500, seed), 0.4);
  expect(read(noise(1))).toEqual([]);
  const bits = `0111111${BITS}0000001`;
  const jittered = pwm(bits).map((width, at) => width * (3 + 0.1 * Math.sin(at)));
  const units = [...noise(2), -9, ...jittered, -20, ...noise(3)];
  expect(read(units)).toEqual([["pwm", bits]]);
});
