import { button, byId, make } from "@bin/app-kit/dom";
import { fromHex } from "@bin/core/bytes";
import { type BitRange, counted, digitsIn, offsetText } from "../../base/words.js";
import type { Block, Place, Span } from "../../tree/messages.js";
import { act, bytesAt, chooseBytes, showBytes } from "../base/actions.js";
import { ask } from "../base/backend.js";
import { BLOCK_ROWS, BlockList } from "../base/block-list.js";
import { shownSource, state, update, watch } from "../base/state.js";
import { HexGrid, ROW_HEIGHT } from "./hex-grid.js";

type Loaded = Block & { readonly from: number };

const scroller = byId("hex");
const ruler = make("div.ruler", "0".repeat(100));
let grid = new HexGrid(0, false, 80);

const isRead = (span: Span) => span.role !== "padding";
const characterWidth = () => ruler.getBoundingClientRect().width / 100;

/** Whole bytes of which no field has read a bit. */
function unreadIn({ from, bytes, spans }: Loaded): BitRange[] {
  const read = new Uint8Array(bytes.length / 2);
  for (const { start, end } of spans.filter(isRead)) read.fill(1, Math.floor(start) - from, Math.ceil(end) - from);
  return Array.from(read.join("").matchAll(/0+/g), ({ index, 0: run }) => bytesAt(from + index, run.length));
}

function draw(block: Loaded): HTMLElement {
  const { from, spans, changes, isMapped } = block;
  const bytes = fromHex(block.bytes);
  const { perRow } = grid;
  const lines = Array.from({ length: Math.floor(bytes.length / perRow) + 1 }, (_, row) =>
    grid.line(from + row * perRow, bytes.subarray(row * perRow, (row + 1) * perRow)),
  );
  const tints = spans
    .filter(isRead)
    .flatMap((span) => grid.boxes(span, from, `tint.${span.role === "field" ? span.kind : "framing"}`, false));
  return make(
    "div.block",
    make(
      "div.boxes",
      ...tints,
      ...(isMapped ? unreadIn(block) : []).flatMap((range) => grid.boxes(range, from, "unread")),
      ...changes.flatMap((range) => grid.boxes({ ...range, order: "msb" }, from, "changed")),
    ),
    make("div.boxes.lights"),
    ...lines.slice(0, Math.min(BLOCK_ROWS, rowCount() - from / perRow)),
  );
}

/** A file that ends too soon has its fault just after its last byte. */
function rowCount(): number {
  const { source, size } = shownSource();
  const fault = state.outline?.failed?.fault?.place;
  return Math.ceil((size + Number(fault?.source === source && fault.start >= size)) / grid.perRow);
}

function light(list: BlockList<Loaded>): void {
  const { chosen, pointed, cursor, outline } = state;
  const { source } = shownSource();
  // To light every byte in view would tell nothing.
  const own = ({ places, path }: { path?: string; places: readonly Place[] }) =>
    path === "" || path === shownSource().owner?.path ? [] : places;
  const lit: [string, readonly (Place | undefined)[]][] = [
    ["chosen", chosen ? own(chosen) : []],
    ["pointed", pointed ? own(pointed) : []],
    ["fault", [outline?.failed?.fault?.place, chosen?.fault?.place]],
    ["cursor", cursor?.isMarked ? [cursor] : []],
  ];
  for (const { element: block, data } of list.blocks.values()) {
    const boxes = lit.flatMap(([kind, places]) =>
      places.flatMap((place) => (place?.source === source ? grid.boxes(place, data.from, kind) : [])),
    );
    block.querySelector(".lights")!.replaceChildren(...boxes);
  }
}

/** The byte under the mouse, and the smallest field that has the very bit. */
function hit(list: BlockList<Loaded>, { clientX, clientY }: MouseEvent) {
  for (const { element: block, data } of list.blocks.values()) {
    const { left, top, bottom } = block.getBoundingClientRect();
    const cell = clientY >= top && clientY < bottom && grid.hit((clientX - left) / characterWidth());
    if (!cell) continue;
    const offset = data.from + Math.floor((clientY - top) / ROW_HEIGHT) * grid.perRow + cell.column;
    const has = (span: Span) => {
      const [from, to] = digitsIn(span, offset);
      return cell.digit === undefined ? from < to : from <= cell.digit && cell.digit < to;
    };
    const rank = (span: Span) => (isRead(span) ? Math.ceil(span.end - span.start) : Infinity);
    const [span] = data.spans.filter(has).sort((a, b) => rank(a) - rank(b));
    return offset < shownSource().size ? { offset, span } : undefined;
  }
  return undefined;
}

function point(list: BlockList<Loaded>, event: MouseEvent): void {
  const { offset, span } = hit(list, event) ?? {};
  if (offset === undefined) {
    update({ pointed: undefined, readout: "" });
    return;
  }
  const { source } = shownSource();
  const spans = [...list.blocks.values()].flatMap(({ data }) => data.spans.filter(({ path }) => path === span?.path));
  const what = !span
    ? "unread"
    : isRead(span)
      ? [span.path, span.value].filter(Boolean).join(" = ")
      : `${span.path} passes over it`;
  update({
    pointed: span
      ? { path: span.path, places: spans.map((each) => ({ ...each, source })) }
      : { places: [bytesAt(offset)] },
    readout: `0x${offsetText(offset)} (${offset.toLocaleString("en")})  ·  ${what}`,
  });
}

function drawSources(): void {
  const links = state.sources.map(({ source, owner, size }, index) => {
    const text = owner ? `${counted(size, "decoded byte")}` : "File";
    const inner = state.sources[index + 1]?.owner;
    if (!inner)
      return Object.assign(make("h2.one-line", text, owner && make("small", ` of ${owner.path || "the file"}`)), {
        title: owner?.path ?? "",
      });
    return button(`${text} ›`, () => act(async () => showBytes({ ...(await ask("details", inner)).place, source })));
  });
  byId("sources").replaceChildren(...links);
}

export function startHex(): { reload(): void; scrollTo(offset: number): void } {
  scroller.append(ruler);
  const list: BlockList<Loaded> = new BlockList(scroller, {
    rowHeight: ROW_HEIGHT,
    async load(row) {
      const from = row * grid.perRow;
      return { ...(await ask("block", { source: shownSource().source, from, count: BLOCK_ROWS * grid.perRow })), from };
    },
    draw,
    onChange() {
      if (!state.outline) return;
      const [first, count] = list.view;
      update({ inView: [first * grid.perRow, (first + count) * grid.perRow] });
      light(list);
    },
  });

  let shown = "";
  function layOut(): void {
    if (!state.outline) return;
    const { source, size } = shownSource();
    const [before, top] = [grid, Math.floor(list.view[0]) * grid.perRow];
    grid = new HexGrid(size, state.showsBits, (scroller.clientWidth - 14) / characterWidth());
    const isSame = source === shown && grid.width === before.width && grid.perRow === before.perRow;
    list.reset(rowCount(), !isSame);
    if (!isSame) list.scrollTo(source === shown ? Math.floor(top / grid.perRow) : 0);
    shown = source;
  }
  const reveal = () => state.cursor?.source === shown && list.reveal(Math.floor(state.cursor.start / grid.perRow));
  new ResizeObserver(layOut).observe(scroller);
  watch(["sources", "showsBits"], layOut);
  watch(["sources"], drawSources);
  watch(["cursor", "showsBits"], reveal);
  watch(["chosen", "pointed", "cursor"], () => light(list));

  for (const [id, showsBits] of [
    ["as-hex", false],
    ["as-bits", true],
  ] as const) {
    byId(id).onclick = () => update({ showsBits });
    watch(["showsBits"], () => byId(id).setAttribute("aria-pressed", String(state.showsBits === showsBits)));
  }
  scroller.addEventListener("pointermove", (event) => point(list, event));
  scroller.addEventListener("pointerleave", () => update({ pointed: undefined, readout: "" }));
  scroller.addEventListener("click", (event) => {
    const found = hit(list, event);
    if (found) act(() => chooseBytes(bytesAt(found.offset), found.span?.path));
  });
  scroller.addEventListener("keydown", (event) => {
    const { perRow } = grid;
    const page = perRow * Math.floor(list.view[1] - 1);
    const steps = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -perRow, ArrowDown: perRow, PageUp: -page, PageDown: page };
    const by = { ...steps, Home: -Infinity, End: Infinity }[event.key];
    if (by === undefined || event.altKey) return;
    event.preventDefault();
    act(() =>
      chooseBytes(bytesAt(Math.max(Math.min(Math.floor(state.cursor?.start ?? 0) + by, shownSource().size - 1), 0))),
    );
  });
  return { reload: layOut, scrollTo: (offset) => list.scrollTo(offset / grid.perRow - list.view[1] / 2) };
}
