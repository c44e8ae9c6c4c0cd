import { byId } from "@bin/app-kit/dom";
import { toHex } from "@bin/core/bytes";
import { parsePath } from "../../base/path.js";
import { offsetText } from "../../base/words.js";
import type { Found } from "../../tree/messages.js";
import { act, bytesAt, choose, chooseBytes } from "../base/actions.js";
import { ask } from "../base/backend.js";
import { onSubmit } from "../base/dom.js";
import { report, shownSource, state, update } from "../base/state.js";

const box = byId<HTMLInputElement>("search-text");
const by = byId<HTMLSelectElement>("search-by");
const goBox = byId<HTMLInputElement>("go-text");
let searches = 0;

export function stopSearch(): void {
  searches++;
}

/** Goes from a position to the end, and then once more from the start. Null if it was stopped. */
async function scan<Position>(start: Position | undefined, find: (from?: Position) => Promise<Found<Position>>) {
  const own = ++searches;
  for (const first of new Set([start, undefined])) {
    let from = first;
    do {
      const { found, reached } = await find(from);
      if (own !== searches) return null;
      if (found !== undefined) return found;
      from = reached;
      if (from !== undefined)
        update({ readout: `Searching at ${typeof from === "number" ? `0x${offsetText(from)}` : from}… Esc stops it.` });
    } while (from !== undefined);
  }
  return undefined;
}

async function find(text: string, back: boolean): Promise<(() => Promise<void>) | undefined | null> {
  const kind = by.value;
  if (kind === "name" || kind === "value") {
    const path = await scan(state.chosen?.path, (from) => ask("findField", { by: kind, text, from, back }));
    return typeof path === "string" ? () => choose(path) : path;
  }
  const hex = kind === "text" ? toHex(new TextEncoder().encode(text)) : text.replace(/0x|[\s,]/gi, "");
  const { source } = shownSource();
  const start = state.cursor?.isMarked ? state.cursor.start : undefined;
  const offset = await scan(start, (from) => ask("findBytes", { source, hex, from, back }));
  return typeof offset === "number" ? () => chooseBytes(bytesAt(offset, hex.length / 2, source)) : offset;
}

/** It starts in its turn, from where the steps before it have led. Later steps do not wait for a long one. */
export function search(back: boolean): void {
  const text = box.value;
  const run = async () => {
    const go = await find(text, back);
    box.ariaInvalid = String(go === undefined);
    update({ readout: go === undefined ? "No match." : "" });
    if (go) act(go);
  };
  if (text) act(async () => void run().catch(report));
}

async function goTo(text: string): Promise<void> {
  const isOffset = /^(\d+|0x[\da-f]+)$/i.test(text);
  const field = isOffset ? undefined : await ask("details", { path: text }).catch(() => undefined);
  if (field && field.depth === parsePath(text).length) return choose(field.path);
  if (!isOffset && !/^[\da-f]+$/i.test(text))
    throw new Error(`There is no field ${text}. An offset is written 0x1f or 31.`);
  const offset = Number(isOffset ? text : `0x${text}`);
  const { size } = shownSource();
  if (offset >= size) throw new Error(`0x${offsetText(offset)} is past the end, which is at 0x${offsetText(size)}.`);
  return chooseBytes(bytesAt(offset));
}

export function startSearch(): void {
  onSubmit("search", () => search(false));
  byId("search-back").onclick = () => search(true);
  box.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !event.shiftKey) return;
    event.preventDefault();
    search(true);
  });
  for (const input of [box, goBox]) input.addEventListener("input", () => input.removeAttribute("aria-invalid"));
  onSubmit("go", () => {
    const text = goBox.value.trim();
    act(async () => {
      goBox.ariaInvalid = "true";
      await goTo(text);
      goBox.ariaInvalid = "false";
      update({ readout: "" });
      byId(state.cursor?.isMarked ? "hex" : "tree").focus();
    });
  });
}
