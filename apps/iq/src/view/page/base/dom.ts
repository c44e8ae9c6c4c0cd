/** An element that index.html has. */
export const byId = <Kind extends HTMLElement = HTMLElement>(id: string) => document.getElementById(id) as Kind;

/** A new element. Strings among its children become text, never markup. */
export function make<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, ...children: (Node | string)[]) {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

/** The parts of a text, with each match of `words` in a `span`, which keeps a line from breaking at its hyphens. */
export const unbroken = (text: string, words: RegExp): (Node | string)[] =>
  text.split(new RegExp(`(${words.source})`)).map((part, index) => (index % 2 ? make("span", part) : part));

export function hint(text: string): HTMLElement {
  const element = make("p", text);
  element.className = "hint";
  return element;
}

/** Hides the element when there is nothing to say. */
export function say(element: HTMLElement, text: string | undefined): void {
  element.textContent = text ?? "";
  element.hidden = !text;
}

/** Fills a `dl` from rows of a name, a value and perhaps a remark. */
export function fillFacts(list: HTMLElement, rows: readonly (readonly string[])[]): void {
  const items = rows.flatMap(([name = "", value = "", remark]) => [
    make("dt", name),
    make("dd", value, ...(remark ? [" ", make("small", remark)] : [])),
  ]);
  list.replaceChildren(...items);
}
