import { byId } from "@bin/app-kit/dom";
import { state, update, watch } from "../base/state.js";

type Choice = "tool" | "tab" | "format" | "mode" | "heardMode" | "coding" | "symbolsBy";

/** Ties a group of radio buttons, or a `select`, to the part of the state that has the same name as its id. */
export function bindChoice(name: Choice, labels: Readonly<Record<string, string>> = {}) {
  const control = byId(name);
  control.append(...Object.entries(labels).map(([value, label]) => new Option(label, value)));
  control.addEventListener("change", ({ target }) => update({ [name]: (target as HTMLInputElement).value }));
  watch([name], () => {
    if (control instanceof HTMLSelectElement) control.value = state[name];
    for (const radio of control.querySelectorAll("input")) radio.checked = radio.value === state[name];
  });
}
