import { make } from "@bin/app-kit/dom";

/** The parts of a text, with each match of `words` in a `span`, which keeps a line from breaking at its hyphens. */
export const unbroken = (text: string, words: RegExp): (Node | string)[] =>
  text.split(new RegExp(`(${words.source})`)).map((part, index) => (index % 2 ? make("span", part) : part));

export const hint = (text: string) => make("p.hint", text);

/** Fills a `dl` from rows of a name, a value and perhaps a remark. */
export function fillFacts(list: HTMLElement, rows: readonly (readonly string[])[]): void {
  const items = rows.flatMap(([name = "", value = "", remark]) => [
    make("dt", name),
    make("dd", value, ...(remark ? [" ", make("small", remark)] : [])),
  ]);
  list.replaceChildren(...items);
}
