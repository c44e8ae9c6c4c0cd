import { printable } from "../../../cli/text.js";

/** The warnings that the page shows. It adds to those that it has, so each keeps its place and comes once. */
export class WarningList {
  readonly #texts = new Set<string>();

  constructor(
    private readonly captureName: string,
    first: readonly string[],
  ) {
    for (const text of first) this.add(text);
  }

  readonly add = (text: string): void => {
    // The page has the capture's name at its top.
    const named = `${this.captureName}: `;
    this.#texts.add(printable(text.startsWith(named) ? text.slice(named.length) : text));
  };

  all(): string[] {
    return [...this.#texts];
  }
}
