/** An element that index.html has. */
export const byId = <Kind extends HTMLElement = HTMLElement>(id: string) => document.getElementById(id) as Kind;

/** `make("span.label.faint", ...)`. A string among the children is only ever text, never markup. */
export function make(kind: string, ...children: (Node | string | false | undefined)[]): HTMLElement {
  const [tag, ...classes] = kind.split(".").filter(Boolean);
  const element = document.createElement(tag!);
  element.classList.add(...classes);
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

export const button = (text: string, onclick: () => void) =>
  Object.assign(make("button", text), { type: "button", onclick });

/** Hides the element when there is nothing to say. */
export function say(element: HTMLElement, text: string | undefined): void {
  element.textContent = text ?? "";
  element.hidden = !text;
}

export const dotted = (parts: readonly (string | false | null | undefined)[]): string =>
  parts.filter(Boolean).join("  ·  ");
