import { byId, say } from "@bin/app-kit/dom";
import { parseFrequency } from "../../../cli/units.js";
import { hertzText } from "../../../flags/hertz-text.js";
import { framesIn } from "../../protocol/frames.js";
import { isLive } from "../base/capture.js";
import { Latest } from "../base/latest.js";
import { heardBand, MODES } from "../base/listening.js";
import { ask } from "../base/server.js";
import { state, update, watch } from "../base/state.js";
import { bindChoice } from "./choices.js";

/** Sound waits this long before it starts, so that the next piece is not late. */
const SLACK_SECONDS = 0.15;
/** More than a dongle's longest block. Sound that would wait longer is left out, so that it stays live. */
const LONGEST_WAIT_SECONDS = 1;

let context: AudioContext | undefined;

/** Plays each piece straight after the one before. */
async function play(response: Response, signal: AbortSignal): Promise<void> {
  let output: GainNode | undefined;
  let due = 0;
  signal.addEventListener("abort", () => output?.disconnect());
  for await (const { head, body } of framesIn<{ sampleRate: number }>(response.body!)) {
    signal.throwIfAborted();
    const { sampleRate } = head;
    // At the sound's own rate, pieces join with no click.
    context ??= new AudioContext({ sampleRate });
    if (!output) {
      output = new GainNode(context);
      output.connect(context.destination);
    }
    const values = new Float32Array(body.buffer);
    if (values.length === 0 || due > context.currentTime + LONGEST_WAIT_SECONDS) continue;
    if (due <= context.currentTime) due = Math.ceil((context.currentTime + SLACK_SECONDS) * sampleRate) / sampleRate;
    const buffer = new AudioBuffer({ length: values.length, sampleRate });
    buffer.copyToChannel(values, 0);
    const piece = new AudioBufferSourceNode(context, { buffer });
    piece.connect(output);
    piece.start(due);
    due += buffer.duration;
  }
}

export const stopListening = (): void => update({ heard: undefined });

export function showLiveSound(): void {
  bindChoice("heardMode", MODES);
  const input = byId<HTMLInputElement>("heard");
  const tell = (message?: string) => say(byId("live-note"), message);
  const latest = new Latest(undefined, (message) => {
    stopListening();
    tell(message);
  });
  byId("stop-listening").addEventListener("click", stopListening);
  // Some browsers start sound only within a click.
  addEventListener("click", () => context?.resume());
  input.addEventListener("change", () => {
    try {
      update({ heard: parseFrequency(input.value) });
    } catch (error) {
      tell(`${input.value}: ${(error as Error).message}`);
    }
  });

  let playing = "";
  watch(["heard", "heardMode"], () => {
    const { heard, heardMode: mode } = state;
    const offset = heardBand()?.carrier ?? 0;
    byId("listening").hidden = heard === undefined;
    if (heard === undefined) {
      playing = "";
      return latest.stop();
    }
    if (!isLive()) return stopListening();
    if (Math.abs(offset) > 0.5) {
      stopListening();
      return tell(`Stopped listening, since ${hertzText(heard)} is outside the band.`);
    }
    if (playing === `${offset} ${mode}`) return;
    playing = `${offset} ${mode}`;
    input.value = hertzText(heard);
    tell();
    latest.run(async (signal, answered) => {
      const response = await ask("listen", { offset, mode }, signal);
      answered();
      await play(response, signal);
    });
  });
}
