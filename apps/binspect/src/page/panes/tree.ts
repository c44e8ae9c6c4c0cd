import { byId, make } from "@bin/app-kit/dom";
import { pathsAround } from "../../base/path.js";
import { offsetText, sizeText } from "../../base/words.js";
import type { Row } from "../../tree/messages.js";
import { act, choose, step, toggle } from "../base/actions.js";
import { ask } from "../base/backend.js";
import { BLOCK_ROWS, BlockList } from "../base/block-list.js";
import { state, update, watch } from "../base/state.js";

const ROW_HEIGHT = 22;

const scroller = byId("tree");
const rowsOf = new WeakMap<Element, Row>();
const isOpen = (row: Row) => row.count > 0 && state.rows.open.includes(row.path);

function drawRow(row: Row): HTMLElement {
  const { path, depth, label, role, kind, place, places, fault } = row;
  const { misfit } = state.status!;
  const error = misfit?.path === path ? misfit.message : fault?.message;
  const size = place.end - place.start;
  const away = depth > 0 && places.slice(1).some(({ source }) => source === places[0]!.source);
  const decodes = places.some(({ source }) => source !== places[0]!.source);
  // An open struct's rows say it all, but a list's do not say how many they are.
  const value = kind === "group" && isOpen(row) ? (/^[\d,]+ items?/.exec(row.value)?.[0] ?? "") : row.value;
  const word = role === "padding" ? "passed over" : !row.value && size === 0 && !row.hasFault && "absent";
  const main = make(
    "span.main",
    make(row.count > 0 ? "span.twist.can" : "span.twist"),
    make(role === "field" ? "span.label" : "span.label.framing", label),
    away && make("span.tag", "pointer"),
    decodes && make("span.tag", "decoded"),
    word ? make("span.value.group", word) : make(`span.value.${kind}`, value),
    error && make("span.error", error.replace(`${path}: `, "")),
  );
  main.style.setProperty("--depth", String(depth));
  const drawn = make(
    `div.row.${row.hasFault ? "faulty" : ""}.${row.isChanged && !isOpen(row) ? "changed" : ""}`,
    main,
    make("span.type", row.type),
    make("span.offset", (place.source ? "+" : "") + offsetText(place.start)),
    make("span.size", size % 1 > 0 ? sizeText(size) : size.toLocaleString("en")),
  );
  Object.assign(drawn, { role: "treeitem", ariaLevel: depth + 1, ariaExpanded: row.count > 0 ? isOpen(row) : null });
  drawn.dataset.path = path;
  rowsOf.set(drawn, row);
  return drawn;
}

/** A field inside a closed row lights that row. */
function light(): void {
  const drawn = [...scroller.querySelectorAll<HTMLElement>(".row")];
  const path = state.pointed?.path;
  const lit =
    path === undefined ? path : (pathsAround(path).find((around) => !state.rows.open.includes(around)) ?? path);
  for (const row of drawn) {
    const isChosen = row.dataset.path === state.chosen?.path;
    row.classList.toggle("pointed", row.dataset.path === lit);
    row.ariaSelected = String(isChosen);
    row.id = isChosen ? "chosen-row" : "";
  }
}

async function onArrow(key: "ArrowLeft" | "ArrowRight"): Promise<void> {
  const row = state.chosen;
  if (!row) return;
  if (key === "ArrowLeft") await (isOpen(row) ? toggle(row.path) : choose(pathsAround(row.path).at(-1) ?? ""));
  else if (row.count > 0) await (isOpen(row) ? step(1) : toggle(row.path));
}

export function startTree(): void {
  const list = new BlockList<Row[]>(scroller, {
    rowHeight: ROW_HEIGHT,
    load: (from) => ask("rows", { open: [...state.rows.open], from, count: BLOCK_ROWS }),
    draw: (rows) => make("div.block", ...rows.map(drawRow)),
    onChange: light,
  });
  scroller.setAttribute("aria-activedescendant", "chosen-row");
  let misfit = "";
  watch(["rows"], () => list.reset(state.rows.count));
  watch(["status"], () => {
    const before = misfit;
    misfit = JSON.stringify(state.status?.misfit) ?? "";
    if (misfit !== before) list.reset(state.rows.count);
  });
  watch(["shownRow"], () => list.reveal(state.shownRow!.row));
  watch(["chosen", "pointed"], light);
  // A banner must not push the chosen row out of view.
  let height = 0;
  new ResizeObserver(() => {
    const bottom =
      (document.querySelector("#chosen-row")?.getBoundingClientRect().bottom ?? 0) -
      scroller.getBoundingClientRect().top;
    const hidden = bottom - scroller.clientHeight;
    if (hidden > 0 && bottom <= height) list.scrollTo(list.view[0] + hidden / ROW_HEIGHT);
    height = scroller.clientHeight;
  }).observe(scroller);

  const rowAt = ({ target }: Event) => rowsOf.get((target as Element).closest(".row") ?? scroller);
  scroller.addEventListener("click", (event) => {
    const row = rowAt(event);
    if (!row) return;
    if ((event.target as Element).matches(".twist.can")) act(() => toggle(row.path));
    else if (event.detail < 2) act(() => choose(row.path));
    else
      act(async () =>
        row.kind === "group" || row.hasFault ? toggle(row.path) : byId<HTMLInputElement>("value").select(),
      );
  });
  scroller.addEventListener("pointerover", (event) => {
    const row = rowAt(event);
    update({
      pointed: row,
      readout: row ? [row.path, row.fault?.message ?? row.value].filter(Boolean).join(" = ") : "",
    });
  });
  scroller.addEventListener("pointerleave", () => update({ pointed: undefined, readout: "" }));
  scroller.addEventListener("keydown", (event) => {
    const { key } = event;
    const page = Math.floor(list.view[1]) - 1;
    const by = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -Infinity, End: Infinity }[key];
    if (event.altKey) return;
    if (by !== undefined) act(() => step(by));
    else if (key === "ArrowLeft" || key === "ArrowRight") act(() => onArrow(key));
    else return;
    event.preventDefault();
  });
}
