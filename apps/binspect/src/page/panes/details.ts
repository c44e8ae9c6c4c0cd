// The chosen field: where it lies, where it leads, and its value, to edit.

import { button, byId, dotted, make, say } from "@bin/app-kit/dom";
import { fromHex, toHex } from "@bin/core/bytes";
import { binaryOf, counted, digitsIn, offsetText, sizeText } from "../../base/words.js";
import type { Details, Place } from "../../tree/messages.js";
import { act, choose, setEdits, showBytes, undo } from "../base/actions.js";
import { ask, backend } from "../base/backend.js";
import { onSubmit } from "../base/dom.js";
import { report, state, watch } from "../base/state.js";

const input = byId<HTMLInputElement>("value");
const MOST_BYTES_AS_BITS = 5;

const where = ({ start, source }: Place) => `0x${offsetText(start)}${source ? " of the decoded bytes" : ""}`;

function factsOf({ type, place, kind, value }: Details): string {
  const isInteger = kind === "number" && /^\d{2,}$/.test(value);
  const inHex = isInteger && `0x${BigInt(value).toString(16)} in hex`;
  return dotted([type, `${sizeText(place.end - place.start)} at ${where(place)}`, inHex]);
}

function linksOf({ target, places: [own, ...others] }: Details): HTMLElement[] {
  const link = (text: string, place: Place) => button(text, () => act(() => showBytes(place)));
  return [
    ...(target === undefined
      ? []
      : [button(`Follow to ${/[^.]*$/.exec(target)![0] || "the top"}`, () => act(() => choose(target)))]),
    ...others.map((place) => {
      const isDecoded = place.source !== own!.source && place.start === 0;
      return link(
        isDecoded ? `Show the ${counted(place.end, "decoded byte")}` : `Target at 0x${offsetText(place.start)}`,
        place,
      );
    }),
    ...(others.length > 0 && own!.end > own!.start ? [link(`Own bytes at 0x${offsetText(own!.start)}`, own!)] : []),
  ];
}

/** For a field that splits a byte: the bytes around it in binary, with its bits lit. */
async function drawBits(chosen: Details | undefined): Promise<void> {
  const place = chosen?.place;
  const [from, to] = place ? [Math.floor(place.start), Math.ceil(place.end)] : [0, 0];
  const isShown =
    place && place.end > place.start && to - from > place.end - place.start && to - from <= MOST_BYTES_AS_BITS;
  byId("details-bits").hidden = !isShown;
  if (!isShown) return;
  const { bytes } = await ask("block", { source: place.source, from, count: to - from });
  const digits = Array.from(fromHex(bytes), (byte, index) => {
    const [all, [high, low]] = [binaryOf(byte), digitsIn(place, from + index)];
    return [all.slice(0, high), make("mark", all.slice(high, low)), `${all.slice(low)} `];
  });
  if (chosen === state.chosen) byId("details-bits").replaceChildren(...digits.flat());
}

let filled = "";

function draw(): void {
  const { chosen, status } = state;
  byId("details-path").textContent = chosen ? chosen.path || chosen.label : "No field";
  byId("details-facts").textContent = chosen ? factsOf(chosen) : "Choose a row, or a byte.";
  byId("links").replaceChildren(...(chosen ? linksOf(chosen) : []));
  const typed = backend.edit && chosen?.typed;
  const text = typed?.text ?? chosen?.value ?? "";
  byId("editor").hidden = !typed && !text;
  byId("set").hidden = input.readOnly = !typed;
  // What is being typed survives a new tree.
  if (filled !== `${chosen?.path}=${text}`) input.value = text;
  filled = `${chosen?.path}=${text}`;

  const isOurs = status?.misfit && [status.misfit.path, status.edits.at(-1)?.path].includes(chosen?.path);
  const error = isOurs ? status.misfit!.message : chosen?.fault?.message;
  input.ariaInvalid = String(Boolean(isOurs));
  say(byId("details-error"), error);
  const isElsewhere = isOurs && status.misfit!.path !== chosen?.path;
  const hint = isOurs
    ? "Set another value, or undo. If another field must agree with this one, set that too."
    : (chosen?.whyFixed ?? (typed && chosen.kind === "bytes" ? 'Type hex, or "text in quotes".' : ""));
  say(byId("details-hint"), error && !isOurs ? "" : hint);
  if (isElsewhere)
    byId("links").prepend(
      button(`Go to ${status.misfit!.path || "the top"}`, () => act(() => choose(status.misfit!.path))),
    );
}

function jsonOf(text: string, { kind, typed }: Details): string {
  if (typed!.isText && kind !== "bytes") return JSON.stringify(text);
  try {
    const value = JSON.parse(text);
    if (kind !== "bytes") return text;
    if (typeof value === "string") return JSON.stringify(toHex(new TextEncoder().encode(value)));
  } catch {
    // Hex, or a number such as 0x1f, is passed on as text.
  }
  return JSON.stringify(text.trim());
}

export function startDetails(): void {
  watch(["chosen", "status"], draw);
  watch(["chosen"], () => void drawBits(state.chosen).catch(report));
  onSubmit("editor", () => {
    const { path, typed } = state.chosen ?? {};
    if (path === undefined || !typed) return;
    const edit = { path, json: jsonOf(input.value, state.chosen!) };
    act(async () => {
      const { edits, misfit } = state.status!;
      const isRetry = misfit && edits.at(-1)?.path === path;
      await setEdits([...(isRetry ? edits.slice(0, -1) : edits), edit]);
      if (!state.status!.misfit) byId("tree").focus();
    });
  });
  input.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    filled = "";
    draw();
    const { edits, misfit } = state.status!;
    if (misfit && edits.at(-1)?.path === state.chosen?.path) act(undo);
  });
}
