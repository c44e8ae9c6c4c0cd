import { byId, make, say } from "@bin/app-kit/dom";
import { formatCount } from "../../../cli/wording.js";
import { LIMITS, type Status } from "../../protocol/messages.js";
import { setActivity } from "../base/activity.js";
import { capture, isLive, setKept, WHOLE } from "../base/capture.js";
import { redescribe } from "../base/described.js";
import { unbroken } from "../base/dom.js";
import { askJson } from "../base/server.js";
import { state, update, watch } from "../base/state.js";

const FIRST_MS = 60;
const LIVE_MS = 125;
const SLOWEST_MS = 1000;

let shownWarnings = "[]";

function showWarnings(warnings: readonly string[]): void {
  if (JSON.stringify(warnings) === shownWarnings) return;
  shownWarnings = JSON.stringify(warnings);
  byId("warnings-section").hidden = warnings.length === 0;
  byId("warnings").replaceChildren(...warnings.map((warning) => make("li", ...unbroken(warning, /--[\w-]+/))));
  say(byId("warnings-button"), warnings.length > 0 ? formatCount(warnings.length, "warning") : undefined);
}

/** Which search the page's bursts come from, and how many of them it has had. */
let had = { search: 0, found: 0 };

function take({ search, found, bursts: more, searched, warnings, live }: Status): void {
  if (live) setKept(live);
  const isAnother = search !== had.search && had.found > 0;
  had = { search, found: isAnother ? 0 : found };
  const old = state.bursts;
  const isSame = !isAnother && more.length === 0 && !(old[0] && old[0].end <= WHOLE.start);
  const bursts = isSame
    ? old
    : isAnother
      ? []
      : [...old, ...more].filter(({ end }) => end > WHOLE.start).slice(-LIMITS.marks);
  update({ bursts, searched: isAnother ? 0 : searched, whole: WHOLE });
  showWarnings(warnings);
}

/** Fetches new bursts and warnings for as long as the page is open, which also shows when the server has gone. */
export async function followStatus(): Promise<never> {
  byId("warnings-button").addEventListener("click", () => byId("warnings-section").scrollIntoView());
  let pause = FIRST_MS;
  let wake = () => {};
  watch([], () => {
    pause = FIRST_MS;
    wake();
  });
  for (;;) {
    const status = await askJson<Status>("status", { from: had.found }).catch(() => undefined);
    setActivity(followStatus, status && status.searched < 1 ? "Finding bursts" : undefined);
    if (status) take(status);
    if (status && status.live?.revision !== capture.live?.revision) await redescribe().catch(() => {});
    await new Promise<void>((resolve) => {
      wake = resolve;
      setTimeout(resolve, status && isLive() ? LIVE_MS : pause);
    });
    pause = Math.min(2 * pause, SLOWEST_MS);
  }
}
