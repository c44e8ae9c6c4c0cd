import { byId } from "@bin/app-kit/dom";
import { Latest } from "../base/latest.js";
import { MODES } from "../base/listening.js";
import { ask } from "../base/server.js";
import { state, watch } from "../base/state.js";
import { bindChoice } from "./choices.js";

const CARRIERS: Partial<typeof MODES> = { usb: "lower edge", lsb: "upper edge" };

export function showSound(): void {
  bindChoice("mode", MODES);
  const audio = byId<HTMLAudioElement>("audio");
  const note = byId("sound-note");
  const latest = new Latest("Demodulating", (message) => {
    note.textContent = message;
  });

  function reset() {
    latest.stop();
    audio.pause();
    audio.hidden = true;
    URL.revokeObjectURL(audio.src);
    note.textContent = `It tunes to the ${CARRIERS[state.mode] ?? "middle"} of the band.`;
  }
  watch(["selection", "mode"], reset);

  byId("listen").addEventListener("click", () => {
    reset();
    latest.run(async (signal) => {
      const response = await ask("sound", { ...state.selection, mode: state.mode }, signal);
      audio.src = URL.createObjectURL(await response.blob());
      audio.hidden = false;
      // If the browser will not start it unasked, the player has a button.
      await audio.play().catch(() => {});
    });
  });
}
