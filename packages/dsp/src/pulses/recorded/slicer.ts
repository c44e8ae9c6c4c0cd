import type { Modulation } from "../keying/carrier.js";
import { type Edge, EdgeFinder } from "./edges.js";
import type { PulseTrain } from "./recording.js";

/** A run that is this many times the mean is a pause, in which the signal rests. */
const PAUSE = 3;
/** Noise that never stops is cut into trains of this many edges, which bounds the memory. */
const MOST_EDGES = 2 ** 18;

/** Turns the output of a demodulator into trains of pulses. A train ends after `silence` samples without an edge. */
export class Slicer {
  readonly #finder: EdgeFinder;
  #edges: Edge[] = [];
  /** How much the pauses so far speak for a signal that rests low. Sound cards often turn it upside down. */
  #restsLow = 0;

  constructor(
    rate: number,
    private readonly modulation: Modulation,
    private readonly silence: number,
  ) {
    this.#finder = new EdgeFinder(rate);
  }

  *push(block: Float32Array): Generator<PulseTrain> {
    for (const edge of this.#finder.push(block)) yield* this.#add(edge);
    yield* this.#endBy(this.#finder.time);
  }

  *end(): Generator<PulseTrain> {
    for (const edge of this.#finder.end()) yield* this.#add(edge);
    yield* this.#endBy(this.#finder.time, true);
  }

  *#add(edge: Edge): Generator<PulseTrain> {
    yield* this.#endBy(edge.time, this.#edges.length === MOST_EDGES);
    const last = this.#edges.at(-1);
    // Of two edges in one direction, the higher is kept.
    if (!last || edge.height * last.height < 0) this.#edges.push(edge);
    else if (edge.height / last.height > 1) this.#edges[this.#edges.length - 1] = edge;
  }

  *#endBy(time: number, must = false): Generator<PulseTrain> {
    const edges = this.#edges;
    if (edges.length === 0 || (!must && time - edges.at(-1)!.time < this.silence)) return;
    this.#edges = [];
    const { modulation, silence } = this;
    const widths = edges.slice(1).map(({ time }, at) => time - edges[at]!.time);
    const rises = edges[0]!.height > 0;
    const pause = (PAUSE * (edges.at(-1)!.time - edges[0]!.time)) / edges.length;
    const [before, after] = [edges[0]!.time, time - edges.at(-1)!.time].map((rest) => Math.min(rest, silence));
    [before!, ...widths, after!].forEach((width, at) => {
      if (width > pause) this.#restsLow += rises === (at % 2 === 0) ? width : -width;
    });
    const startsHigh = rises === (modulation === "fsk" || this.#restsLow >= 0);
    yield { modulation, start: edges[0]!.time, widths: startsHigh ? widths : [0, ...widths] };
  }
}
