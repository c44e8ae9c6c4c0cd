import { byId, dotted, make } from "@bin/app-kit/dom";
import { formatCount } from "../../../cli/wording.js";
import { type Bits, isSmallEnough, type Packet } from "../../protocol/messages.js";
import { capture } from "../base/capture.js";
import { hint } from "../base/dom.js";
import { withPrefix } from "../base/figures.js";
import { Latest } from "../base/latest.js";
import { askJson } from "../base/server.js";
import { state, watch } from "../base/state.js";
import { rowView } from "./bit-row.js";
import { bindChoice } from "./choices.js";

const codingName = (coding: string) => (coding === "manchester" ? "Manchester" : coding.toUpperCase());
const NO_PULSES =
  "No on-off or two-tone pulses are here. Select one signal, with some quiet on each side. For speech or music, try Sound.";

const widthText = (width: number) => (capture.sampleRate ? withPrefix(width / 1e6, "s") : `${width} samples`);

function packetView({ modulation, coding, widths, rows, flex }: Packet): HTMLElement[] {
  const title = make(
    "h3",
    dotted([modulation.toUpperCase(), coding && codingName(coding), widths.map(widthText).join(", ")]),
  );
  const counts = new Map<string, number>();
  for (const row of rows) counts.set(row, (counts.get(row) ?? 0) + 1);
  const shown = [...counts].flatMap(([row, count]) => rowView(row, count));
  const decoder = flex === null ? [] : [make("details", make("summary", "For rtl_433 -X"), make("code", flex))];
  return [title, ...shown, ...decoder];
}

export function showBits(): void {
  const codings = capture.codings.map((coding) => [coding, `Read as ${codingName(coding)}`]);
  bindChoice("coding", { "": "Guess the coding", ...Object.fromEntries(codings) });
  const panel = byId("packets");
  const tell = (message: string) => panel.replaceChildren(hint(message));
  const latest = new Latest("Reading bits", tell);
  watch(["selection", "tab", "coding"], () => {
    const { selection, tab, coding } = state;
    if (!selection || tab !== "bits") return latest.stop();
    if (!isSmallEnough(selection)) {
      latest.stop();
      return tell("Select a shorter span or a narrower band to read its bits.");
    }
    tell("Reading…");
    latest.run(async (signal) => {
      const { packets, remark } = await askJson<Bits>("bits", { ...selection, ...(coding && { coding }) }, signal);
      if (packets.length === 0) return tell(NO_PULSES);
      const known = packets.filter(({ coding }) => coding !== null);
      const unknown = packets.length - known.length;
      const doubt =
        unknown > 0 &&
        `No coding explains ${formatCount(unknown, "packet")}. Choose one, or put the cursors around some symbols.`;
      const remarks = [doubt, remark].filter((text) => typeof text === "string");
      panel.replaceChildren(...known.flatMap(packetView), ...remarks.map(hint));
    });
  });
}
