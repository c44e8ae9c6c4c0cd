import { byId } from "@bin/app-kit/dom";

/** Quicker work than this would only make the sign flicker. */
const DELAY_MS = 120;

const doing = new Map<object, { readonly what: string; shown: boolean }>();

function show(): void {
  const text = [...doing.values()].findLast(({ shown }) => shown)?.what ?? "";
  const sign = byId("activity");
  if (sign.textContent !== text) sign.textContent = text;
  document.body.setAttribute("aria-busy", String(doing.size > 0));
}

/** Says at the top of the page what a `worker` is doing, or with no `what` that it has finished. */
export function setActivity(worker: object, what?: string): void {
  if (what === undefined) doing.delete(worker);
  else if (!doing.has(worker)) {
    const entry = { what, shown: false };
    doing.set(worker, entry);
    setTimeout(() => {
      entry.shown = true;
      show();
    }, DELAY_MS);
  }
  show();
}
