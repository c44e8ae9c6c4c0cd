import { AIRBORNE, type Cpr, globalPosition, localPosition, type Span, SURFACE } from "./cpr.js";
import { nauticalMilesBetween, type Position } from "./position.js";

/** In longer than this many seconds, an aircraft can move far enough for a pair to give the wrong zone. */
const PAIR_SECONDS = { [AIRBORNE]: 10, [SURFACE]: 25 };
/** An older position is no guide. This is also how long a wrong one can keep right ones out. */
const FRESH_SECONDS = 60;
const FASTEST_KNOTS = 1200;
/** Feeds arrive in bursts and receivers drop samples, so times are not exact. A wrong zone is 90 miles off or more. */
const SLACK_MILES = 3;
/** The least distance between two places that one airborne message can mean. */
const ZONE_MILES = 360;

/** How far off an aircraft can be heard, from a hill. If it does not tell its height, it may be as high as any. */
const horizonMiles = (altitudeFeet = 50_000) => 1.23 * Math.sqrt(Math.max(0, altitudeFeet)) + 40;

interface Report {
  readonly cpr: Cpr;
  readonly span: Span;
  readonly seconds: number;
}

/** Works out one aircraft's positions from its messages. */
export class Locator {
  readonly #reports: { even?: Report; odd?: Report } = {};
  #last: { readonly position: Position; readonly seconds: number } | undefined;

  constructor(private readonly receiver: Position | undefined) {}

  locate(cpr: Cpr, span: Span, seconds: number, altitudeFeet: number | undefined): Position | undefined {
    const other = this.#reports[cpr.cprFormat === "even" ? "odd" : "even"];
    this.#reports[cpr.cprFormat] = { cpr, span, seconds };
    const age = Math.abs(seconds - (this.#last?.seconds ?? -Infinity));
    const last = age <= FRESH_SECONDS ? this.#last?.position : undefined;
    const near = last ?? this.receiver;

    const isPair = other?.span === span && Math.abs(seconds - other.seconds) <= PAIR_SECONDS[span];
    const fromPair = isPair && (span === AIRBORNE || near) ? globalPosition(cpr, other.cpr, span, near) : undefined;
    const position = fromPair ?? (last && localPosition(cpr, span, last));
    if (!position) return last ? undefined : this.#nearReceiver(cpr, span, altitudeFeet);

    if (last && nauticalMilesBetween(last, position) > SLACK_MILES + (FASTEST_KNOTS * age) / 3600) return undefined;
    this.#last = { position, seconds };
    return position;
  }

  /** The nearest place that a message can mean, if the next is out of range. Later positions do not rest on it. */
  #nearReceiver(cpr: Cpr, span: Span, altitudeFeet: number | undefined): Position | undefined {
    const { receiver } = this;
    const position = receiver && localPosition(cpr, span, receiver);
    if (!position || span === SURFACE) return position;
    return ZONE_MILES - nauticalMilesBetween(receiver, position) > horizonMiles(altitudeFeet) ? position : undefined;
  }
}
