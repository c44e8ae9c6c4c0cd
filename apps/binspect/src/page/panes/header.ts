// The file's name, and the banners: a mistake in the grammar, a fault in the file, and the edits.

import { byId, dotted, say } from "@bin/app-kit/dom";
import { counted } from "../../base/words.js";
import { act, bytesAt, choose, chooseBytes, undo } from "../base/actions.js";
import { state, watch } from "../base/state.js";

function editsText(): string {
  const { edits, misfit } = state.status!;
  const { bytes = 0, growth = 0 } = state.outline?.changes ?? {};
  if (misfit) return `${edits.length > 1 ? "These edits" : "This edit"} cannot be written.`;
  const size =
    growth === 0 ? "" : `, and the file is ${counted(Math.abs(growth), "byte")} ${growth > 0 ? "longer" : "shorter"}`;
  return `${counted(edits.length, "edit")}: ${counted(bytes, "byte")} changed${size}.`;
}

function draw(): void {
  const { status, outline } = state;
  const { file, grammar, isReading, problem, edits, misfit, notes } = status!;
  document.title = `${file} · binspect`;
  byId("file").textContent = file;
  byId("facts").textContent = dotted([outline && counted(outline.size, "byte"), grammar, isReading && "reading…"]);
  document.body.classList.toggle("stale", Boolean(problem));
  say(byId("problem"), problem && problem + (outline ? "\nThis is the last good tree." : ""));

  byId("failure").hidden = !outline?.failed;
  byId("failure-text").textContent = outline?.failed?.fault?.message ?? "";

  byId("edits").hidden = edits.length === 0;
  byId("edits").classList.toggle("bad", Boolean(misfit));
  byId("edits-text").textContent = editsText();
  const sentences = notes.map((note) => `${note.replace(/^warning/, "Warning")}.`);
  byId("edits-notes").textContent = misfit?.message ?? sentences.join(" ");
  byId("download").hidden = Boolean(misfit);
  byId("next-change").hidden = Boolean(misfit) || !outline?.changes?.bytes;
}

async function nextChange(): Promise<void> {
  const ranges = state.outline?.changes?.ranges ?? [];
  const after = state.cursor?.isMarked && state.cursor.source === "" ? state.cursor.start : -1;
  const next = ranges.find(({ start }) => start > after) ?? ranges[0];
  if (next) await chooseBytes(bytesAt(next.start, next.end - next.start, ""));
}

export function startHeader(): void {
  watch(["status", "outline"], draw);
  watch(["readout"], () => byId("readout").replaceChildren(state.readout));
  byId("failure-show").onclick = () => act(() => choose(state.outline!.failed!.path));
  byId("next-change").onclick = () => act(nextChange);
  byId("undo").onclick = () => act(undo);
}
