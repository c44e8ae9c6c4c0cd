// The fields that stand for flags of the command line: the rate, the frequency, and the bursts' threshold and gap.

import { byId, say } from "@bin/app-kit/dom";
import { hertzText } from "../../../flags/hertz-text.js";
import { PAGE_FLAGS } from "../../protocol/messages.js";
import { capture } from "../base/capture.js";
import { redescribe } from "../base/described.js";
import { flags } from "../base/server.js";
import { watch } from "../base/state.js";

/** What holds while a field is empty. */
function placeholders(): Record<(typeof PAGE_FLAGS)[number], string> {
  const { sampleRate, tunings, search } = capture;
  const { centre } = tunings[0]!;
  const gap = typeof search.gap === "number" ? search.gap : search.gap && `${search.gap.seconds}s`;
  return {
    rate: sampleRate === null ? "e.g. 2.4M" : hertzText(sampleRate),
    freq: centre === null ? "e.g. 433.92M" : hertzText(centre),
    threshold: search.threshold === null ? "auto" : `${search.threshold} dB`,
    gap: String(gap ?? "auto"),
  };
}

export function showFlags(): void {
  for (const name of PAGE_FLAGS) {
    const input = byId<HTMLInputElement>(`flag-${name}`);
    const note = input.closest("section")!.querySelector<HTMLElement>(".refusal")!;
    input.value = flags[name] ?? "";
    input.addEventListener("change", async () => {
      const refusal = await redescribe({ [name]: input.value.trim() }).catch((error: Error) => error.message);
      input.ariaInvalid = refusal ? "true" : null;
      say(note, refusal ?? undefined);
      if (!refusal && input === document.activeElement) input.blur();
    });
    watch([], () => {
      input.placeholder = placeholders()[name];
    });
  }
  // A receiver is tuned, and not relabelled. Only a server that was never told a rate leaves that open.
  if (!capture.live?.receiver) return;
  byId("flag-freq").parentElement!.hidden = true;
  byId("capture-flags").hidden = capture.sampleRate !== null && !flags.rate;
}
