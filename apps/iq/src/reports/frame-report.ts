import { type Aircraft, type Position, Tracker } from "@bin/adsb";
import { type RawFrame, trackFrame } from "@bin/adsb/internal";
import { Logbook } from "./aircraft.js";
import { frameFormats } from "./frames.js";

export interface ReportSettings {
  /** How each frame is printed. With none, the frames only add to a table of aircraft. */
  readonly format: keyof typeof frameFormats | undefined;
  readonly position: Position | undefined;
}

/** The aircraft for the table, as in `Logbook`. */
export interface Sightings {
  readonly aircraft: readonly Aircraft[];
  readonly overflowed: boolean;
}

/** Turns frames into what `iq adsb` prints. */
export class FrameReport {
  readonly tracker: Tracker;
  readonly #logbook = new Logbook();

  constructor(private readonly settings: ReportSettings) {
    const onForget = settings.format ? undefined : (aircraft: Aircraft) => this.#logbook.add(aircraft);
    this.tracker = new Tracker({ position: settings.position, onForget });
  }

  /** Returns what is to be printed now. */
  add(frames: readonly RawFrame[]): string | Uint8Array {
    if (this.settings.format) return frameFormats[this.settings.format](frames, this.tracker);
    for (const frame of frames) trackFrame(frame, this.tracker);
    return "";
  }

  end(): Sightings {
    for (const remaining of this.tracker.aircraft) this.#logbook.add(remaining);
    return { aircraft: this.#logbook.aircraft, overflowed: this.#logbook.overflowed };
  }
}
