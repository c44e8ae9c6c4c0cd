import { byId, make } from "@bin/app-kit/dom";
import { formatCount } from "../../../cli/wording.js";
import type { Area, Mark } from "../../protocol/messages.js";
import { clamp, goTo, isSameArea } from "../base/areas.js";
import { capture, isLive } from "../base/capture.js";
import { state } from "../base/state.js";

/** Only so many rows around the current one are in the page. */
const ROWS = 200;

/** A list of bursts or annotations, to click on or to step through. */
export class MarkList<M extends Mark> {
  readonly #list: HTMLOListElement;
  readonly #count: HTMLOutputElement;
  readonly #steppers: HTMLButtonElement[];
  readonly #rows = new Map<M, HTMLElement>();
  #marks: readonly M[] = [];
  #current: M | undefined;
  /** What the rows' figures were worked out by. */
  #capture = capture;

  constructor(
    id: string,
    private readonly areaOf: (mark: M) => Area,
    private readonly cellsOf: (mark: M) => string[],
  ) {
    const section = byId(id);
    this.#list = section.querySelector("ol")!;
    this.#count = section.querySelector("output")!;
    this.#steppers = [...section.querySelectorAll("button")];
    for (const [index, button] of this.#steppers.entries()) button.onclick = () => this.step(index === 0 ? -1 : 1);
  }

  /** From the current mark, or else from the view's start, or from now. It goes round at the ends. */
  step(by: -1 | 1): void {
    const { length } = this.#marks;
    if (length === 0) return;
    const current = this.#marks.indexOf(this.#current!);
    const ahead = this.#marks.findIndex(({ start }) => start >= state.view.start);
    const from = current >= 0 ? current : (ahead < 0 ? length : ahead) - (by === 1 ? 1 : 0);
    this.#choose(this.#marks.at(state.isFollowing ? -1 : (from + by) % length)!);
  }

  /** `remark` follows their count. */
  show(marks: readonly M[], remark = ""): void {
    const { selection } = state;
    const before = this.#current;
    this.#marks = marks;
    const isSelected = (mark: M) => isSameArea(this.areaOf(mark), selection!);
    // Two marks may have one area, and stepping must get past the second.
    const stays = selection && before && isSelected(before) && marks.includes(before);
    if (!stays) this.#current = selection && marks.find(isSelected);

    const current = marks.indexOf(this.#current!);
    const total = formatCount(marks.length);
    const count = current >= 0 ? `${formatCount(current + 1)} of ${total}` : marks.length > 0 && total;
    this.#count.textContent = [count, remark].filter(Boolean).join(", ");
    for (const button of this.#steppers) button.disabled = marks.length === 0;

    const list = this.#list;
    const wasAtEnd = list.scrollTop + list.clientHeight >= list.scrollHeight - 2;
    const showsNewest = isLive() && (current < 0 || state.isFollowing);
    this.#fill(clamp(showsNewest ? Infinity : current - ROWS / 2, 0, Math.max(0, marks.length - ROWS)));
    // A row must not move from under the pointer.
    if (showsNewest && (wasAtEnd || state.isFollowing) && !list.matches(":hover")) list.scrollTop = list.scrollHeight;
    this.#markCurrent();
  }

  #choose(mark: M): void {
    this.#current = mark;
    goTo(this.areaOf(mark));
  }

  /** A row that stays is left in place, so that a click on it is not lost while others come and go. */
  #fill(first: number): void {
    const shown = new Set(this.#marks.slice(first, first + ROWS));
    for (const [mark, row] of this.#rows) {
      if (shown.has(mark) && this.#capture === capture) continue;
      row.remove();
      this.#rows.delete(mark);
    }
    this.#capture = capture;
    let next = this.#list.firstElementChild;
    for (const mark of shown) {
      if (this.#rows.has(mark)) next = next!.nextElementSibling;
      else this.#rows.set(mark, this.#list.insertBefore(this.#rowFor(mark), next));
    }
  }

  #rowFor(mark: M): HTMLElement {
    const cells = this.cellsOf(mark);
    const button = make("button", ...cells.map((cell) => make("span.one-line", cell)));
    button.title = cells.join(", ");
    button.onclick = () => this.#choose(mark);
    return make("li", button);
  }

  #markCurrent(): void {
    const list = this.#list;
    const old = list.querySelector("[aria-current]");
    const current = this.#rows.get(this.#current!)?.querySelector("button");
    if (current === old) return;
    old?.removeAttribute("aria-current");
    if (!current) return;
    current.ariaCurrent = "true";
    if (list.contains(document.activeElement)) current.focus({ preventScroll: true });
    // Not scrollIntoView, which on a narrow page would take the charts out of sight.
    list.scrollTop = clamp(
      list.scrollTop,
      current.offsetTop + current.offsetHeight - list.clientHeight,
      current.offsetTop,
    );
  }
}
