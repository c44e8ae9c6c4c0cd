// The pictures under the spectrogram, which are kept up with the view and with a live input.

import { byId, say } from "@bin/app-kit/dom";
import { NOT_KEPT } from "../../protocol/messages.js";
import { isLive, WHOLE } from "../base/capture.js";
import { COARSE_FFT, fittingFft } from "../base/fft.js";
import { endingAt } from "../base/following.js";
import { Latest } from "../base/latest.js";
import { type State, state, update, watch } from "../base/state.js";
import { HeatMap, heatMaps } from "./heat-map.js";
import { overview, showOverview } from "./overview.js";
import { rolled } from "./rolling.js";
import { askForStrips, onStrip } from "./strips.js";
import type { Surface } from "./surface.js";

/** Colours that follow a live input change only by this much or more, or they would flicker. */
const LEAST_CHANGE_DB = 3;

/** The picture that was asked for last. Until the next comes, it is moved and stretched to follow the view. */
let asked: HeatMap | undefined;
/** What a live input has brought since. */
let arrived: HeatMap | undefined;

/** From the bottom up. */
export const pictures = (): HeatMap[] => [asked, arrived].filter((map) => map !== undefined);

export const pictureAt = (sample: number, cycles: number): HeatMap | undefined =>
  pictures().findLast((map) => map.levelAt(sample, cycles) !== undefined);

function chooseLimits(): void {
  const limits = state.limits ?? (arrived ?? asked)?.fittingLimits(overview?.picture.highestDbfs) ?? state.shownLimits;
  const change = Math.max(...limits.map((limit, end) => Math.abs(limit - state.shownLimits[end]!)));
  if (arrived && !state.limits ? change >= LEAST_CHANGE_DB : change > 0) update({ shownLimits: limits });
}

export function loadPictures(surface: Surface, onPicture: () => void): void {
  const note = byId("picture-note");
  const latest = new Latest("Drawing", (message) => say(note, message));
  /** What the pictures are for. A view that only moves with its input needs no other. */
  let drawn: Pick<State, "view" | "fft"> | undefined;

  function load() {
    const { view, isFollowing } = state;
    const { box } = surface;
    const fft = state.fft ?? fittingFft(view, box.width, box.height);
    drawn = state;
    update({ shownFft: fft });
    if (isFollowing) {
      askForStrips(box, fft);
      arrived = undefined;
    }
    latest.run(async (signal, answered) => {
      for await (asked of heatMaps(view, box, fft, signal)) {
        if (!isFollowing && !state.isFollowing) arrived = undefined;
        const { refined } = asked.picture;
        const progress = `Sampled, so short bursts may be missing. Refining: ${Math.floor(100 * refined)}%`;
        say(note, refined < 1 ? progress : undefined);
        chooseLimits();
        onPicture();
        answered();
      }
    });
  }

  watch(["view", "fft"], () => {
    if (state.view !== drawn?.view || state.fft !== drawn.fft) load();
  });
  watch(["limits"], chooseLimits);
  watch(["whole"], () => {
    if (!state.isFollowing && state.view.end <= WHOLE.start && note.hidden) say(note, NOT_KEPT);
  });
  surface.onResize(load);
  showOverview(chooseLimits);

  // The spectrum moves even if the page opens on a view that is held.
  if (isLive() && !state.isFollowing) askForStrips(surface.box, COARSE_FFT);
  onStrip((strip, grid) => {
    if (!state.isFollowing) return;
    const picture = rolled(arrived?.picture, strip, grid);
    arrived = arrived?.followedBy(picture) ?? new HeatMap(picture, grid.isCoarse);
    drawn = { view: endingAt(strip.end, state.frame), fft: state.fft };
    update({ view: drawn.view });
    chooseLimits();
  });
}
