import { byId, say } from "@bin/app-kit/dom";
import { hertzText } from "../../../flags/hertz-text.js";
import { capture, isLive } from "../base/capture.js";
import { redescribe } from "../base/described.js";
import { hold, returnToNow } from "../base/following.js";
import { connection, isGone, send } from "../base/server.js";
import { state, watch } from "../base/state.js";

function showReceiver(): void {
  const inputs = { freq: byId<HTMLInputElement>("tune-freq"), gain: byId<HTMLInputElement>("tune-gain") };
  for (const [name, input] of Object.entries(inputs)) {
    input.addEventListener("change", async () => {
      try {
        say(byId("live-note"), undefined);
        input.ariaInvalid = null;
        input.blur();
        await send("tune", { [name]: input.value || (name === "gain" ? "auto" : "") });
        await redescribe();
      } catch (error) {
        input.ariaInvalid = "true";
        input.focus();
        say(byId("live-note"), (error as Error).message);
      }
    });
  }
  watch([], () => {
    const receiver = isLive() ? capture.live!.receiver : null;
    byId("receiver").hidden = !receiver;
    if (!receiver) return;
    const texts = {
      freq: receiver.centre === null ? "" : hertzText(receiver.centre),
      gain: String(receiver.gain ?? ""),
    };
    for (const name of ["freq", "gain"] as const) {
      if (inputs[name] !== document.activeElement)
        Object.assign(inputs[name], { value: texts[name], ariaInvalid: null });
    }
  });
}

export function showLiveBar(): void {
  const button = byId<HTMLButtonElement>("now");
  button.addEventListener("click", () => (state.isFollowing ? hold() : returnToNow()));
  const showOrHide = () => {
    byId("live").hidden = !capture.live || isGone;
    const recording = isGone ? undefined : capture.live?.recording;
    say(byId("recording"), recording ? `Recording to ${recording}` : undefined);
  };
  for (const change of ["gone", "back"]) connection.addEventListener(change, showOrHide);
  watch(["isFollowing"], () => {
    showOrHide();
    button.disabled = !isLive();
    button.className = !isLive() ? "" : state.isFollowing ? "on-air" : "primary";
    button.textContent = !isLive() ? "The input has ended" : state.isFollowing ? "Live" : "Back to now (L)";
    button.title = state.isFollowing ? "Hold the view still while the input goes on" : "";
  });
  showReceiver();
}
