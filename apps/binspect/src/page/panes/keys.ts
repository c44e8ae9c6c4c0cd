import { byId } from "@bin/app-kit/dom";
import { act, follow, undo } from "../base/actions.js";
import { state, update } from "../base/state.js";
import { search, stopSearch } from "./search.js";

const typeIn = (id: string) => {
  byId(id).focus();
  byId<HTMLInputElement>(id).select();
};
const help = () => byId<HTMLDialogElement>("help").showModal();

const KEYS: Readonly<Record<string, (event: KeyboardEvent) => void>> = {
  "/": () => typeIn("search-text"),
  "?": help,
  b: () => update({ showsBits: !state.showsBits }),
  f: () => act(follow),
  g: () => typeIn("go-text"),
  n: ({ shiftKey }) => search(shiftKey),
  u: () => act(undo),
  enter: () => act(async () => typeIn("value")),
};

export function startKeys(): void {
  byId("help-button").onclick = help;
  document.addEventListener("keydown", (event) => {
    const target = event.target as Element;
    if (event.key === "Escape" && !target.closest("dialog")) {
      stopSearch();
      byId("tree").focus();
    }
    const isOwn = target.closest(event.key === "Enter" ? "input, select, dialog, button, a" : "input, select, dialog");
    const handle = KEYS[event.key.toLowerCase()];
    if (!handle || isOwn || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    handle(event);
  });
}
