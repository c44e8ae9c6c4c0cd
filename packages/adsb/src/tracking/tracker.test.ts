import { parse } from "@bin/core";
import { expect, test } from "vitest";
import { hasSharedData } from "../../../../testing/shared-data.js";
import { bytesOf, sharedLines } from "../../test/frames.js";
import { message } from "../messages/message.js";
import { AIRBORNE, SURFACE, toCpr } from "./cpr.js";
import { Tracker } from "./tracker.js";

const allCall = (icao) => ({ df: 11, icao });

/** A function that reports a place, and gives the position that the tracker takes from that, to two decimals. */
function reporter(options, { onGround = false, altitudeFeet = 35_000 } = {}) {
  const tracker = new Tracker(options);
  return (seconds, format, latitude, longitude) => {
    const cpr = toCpr({ latitude, longitude }, format, onGround ? SURFACE : AIRBORNE);
    const kind = onGround ? "surface-position" : "airborne-position";
    const found = tracker.update({ df: 17, icao: "abcdef", kind, altitudeFeet, ...cpr }, seconds);
    return found.positionSeconds === seconds ? `${found.latitude.toFixed(2)} ${found.longitude.toFixed(2)}` : undefined;
  };
}

test("a pair gives a position, and then each message does, also across the date line", () => {
  const report = reporter();
  expect(report(0, "even", -17, 179.98)).toBeUndefined();
  expect(report(1, "odd", -17, 179.99)).toBe("-17.00 179.99");
  expect(report(30, "odd", -17, -179.95)).toBe("-17.00 -179.95");
});

test("a pair that is too far apart in time gives none", () => {
  const report = reporter();
  report(0, "even", 50, 5);
  expect(report(10.5, "odd", 50, 5)).toBeUndefined();
  expect(report(20, "even", 50, 5)).toBe("50.00 5.00");
});

test("an impossible jump gives none, and the track goes on after it", () => {
  const report = reporter();
  report(0, "even", 50, 5);
  report(1, "odd", 50, 5);
  expect([report(2, "even", 50.5, 5), report(3, "odd", 50.5, 5)]).toEqual([undefined, undefined]);
  report(4, "even", 50, 5);
  expect(report(5, "odd", 50, 5.01)).toBe("50.00 5.01");
});

test("a wrong first position keeps right ones out for only a minute", () => {
  const report = reporter();
  report(0, "even", 20, 5);
  report(1, "odd", 20, 5);
  const found = Array.from({ length: 70 }, (_, n) => report(2 + n, n % 2 ? "odd" : "even", 50, 5));
  expect(found).toEqual([...Array(60).fill(undefined), ...Array(10).fill("50.00 5.00")]);
});

test("the receiver's place settles one message only where no other place is in range", () => {
  const position = { latitude: 50, longitude: 5 };
  expect(reporter({ position })(0, "even", 51, 5)).toBe("51.00 5.00");
  expect(reporter({ position }, { altitudeFeet: 9000 })(0, "even", 52.5, 5)).toBe("52.50 5.00");
  // The same message could be from 210 miles north or 150 south.
  const far = reporter({ position });
  expect([far(0, "even", 53.5, 5), far(1, "odd", 53.5, 5)]).toEqual([undefined, "53.50 5.00"]);
});

test("a place on the surface needs the receiver's", () => {
  const lost = reporter({}, { onGround: true });
  expect([lost(0, "even", -33.95, -70.8), lost(1, "odd", -33.95, -70.8)]).toEqual([undefined, undefined]);
  const report = reporter({ position: { latitude: -33.5, longitude: -70.6 } }, { onGround: true });
  expect([report(0, "even", -33.95, -70.8), report(1, "odd", -33.95, -70.8)]).toEqual(Array(2).fill("-33.95 -70.80"));
});

test("neither a repaired frame nor an address that cannot be checked introduces an aircraft", () => {
  const tracker = new Tracker();
  const doubtful = [
    { ...allCall("abcdef"), repairedBits: 1 },
    { df: 5, icao: "abcdef", squawk: "7000" },
  ];
  for (const frame of doubtful) expect(tracker.update(frame, 0)).toBeUndefined();
  for (const frame of [allCall("abcdef"), ...doubtful]) tracker.update(frame, 1);
  expect(tracker.aircraft).toMatchObject([{ icao: "abcdef", messages: 3, squawk: "7000" }]);
});

test("a made-up address is not the aircraft that has the same digits", () => {
  const tracker = new Tracker();
  for (const controlField of [0, 1]) tracker.update({ df: 18, controlField, icao: "abcdef" }, 0);
  expect(tracker.aircraft.map(({ anonymous }) => anonymous)).toEqual([false, true]);
});

test("over days, only the aircraft of the last minute are held", () => {
  let forgotten = 0;
  const tracker = new Tracker({ onForget: () => forgotten++ });
  for (let n = 0; n < 30_000; n++) for (const icao of ["steady", String(n)]) tracker.update(allCall(icao), 10 * n);
  expect([tracker.aircraft.length, forgotten]).toEqual([8, 29_993]);
  tracker.advance(400_000);
  expect(tracker.aircraft).toEqual([]);
});

test("bad options are refused", () => {
  expect(() => new Tracker({ position: { latitude: 91, longitude: 0 } })).toThrow(/latitude from -90 to 90/);
  expect(() => new Tracker({ forgetAfterSeconds: 0 })).toThrow(/above 0/);
  expect(() => new Tracker().update(allCall("abcdef"))).toThrow(/number of seconds/);
});

test.skipIf(!hasSharedData)("a real flight has pyModeS's positions", () => {
  const tracker = new Tracker();
  const reports = sharedLines("flight.jsonl")
    .filter((theirs) => theirs.typecode === 11)
    .map((theirs) => {
      const ours = parse(message, bytesOf(theirs.hex));
      return { theirs, ours: { ...ours, ...tracker.update(ours, theirs.t) } };
    });
  const located = reports.filter(({ ours }) => ours.latitude !== undefined);
  expect(reports.length - located.length).toBe(4);
  const same = (a, b) => Math.abs(a.latitude - b.latitude) + Math.abs(a.longitude - b.longitude) < 1e-9;
  for (const { theirs, ours } of located) {
    expect(ours).toMatchObject(toCpr(ours, ours.cprFormat, AIRBORNE));
    // pyModeS gives a frame the position of the later one that it is paired with, up to ten seconds on.
    const soon = located.filter((later) => later.theirs.t >= theirs.t && later.theirs.t <= theirs.t + 10);
    if (theirs.latitude !== undefined) expect(soon.some((later) => same(later.ours, theirs))).toBe(true);
  }
});
