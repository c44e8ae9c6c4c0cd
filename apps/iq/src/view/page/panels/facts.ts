import { byId, dotted } from "@bin/app-kit/dom";
import { formatCount, formatSeconds, formatSi } from "../../../cli/wording.js";
import { capture, centreNow, isLive, WHOLE } from "../base/capture.js";
import { fillFacts } from "../base/dom.js";
import { watch } from "../base/state.js";

/** RFC 3339 has no space, so a line would break inside its date. */
const spacedTime = (text: string) => text.replace(/(?<=\d)T(?=\d)/, " ").replace(/(?<=\d)Z$/, "\u00a0UTC");

function showSubtitle(): void {
  const { sampleRate, format, tunings, live } = capture;
  const centre = isLive() ? centreNow() : tunings[0]!.centre;
  const samples = WHOLE.end - WHOLE.start;
  const seconds = sampleRate !== null && samples / sampleRate;
  const length = isLive()
    ? [`${seconds === false ? formatCount(samples, "sample") : formatSeconds(Math.ceil(seconds))} of ${format} kept`]
    : [
        seconds !== false && formatSeconds(seconds),
        `${formatCount(samples, "sample")} of ${format}${live && WHOLE.start > 0 ? " kept" : ""}`,
      ];
  const parts = [
    centre !== null && formatSi(centre, "Hz"),
    sampleRate ? formatSi(sampleRate, "S/s") : "rate unknown",
    ...length,
  ];
  // A narrow page breaks the line only between parts.
  const text = dotted(parts.map((part) => (part || "").replaceAll(" ", "\u00a0")));
  if (byId("subtitle").textContent !== text) byId("subtitle").textContent = text;
}

export function showFacts(): void {
  const { title } = capture;
  document.title = `${title} · iq view`;
  Object.assign(byId("title"), { textContent: title, title });
  watch(["whole"], showSubtitle);
  watch([], () =>
    fillFacts(
      byId("facts"),
      capture.facts.map((row) => (row[0] === "Start time" ? row.map(spacedTime) : row)),
    ),
  );
}
