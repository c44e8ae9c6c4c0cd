import { quote } from "./show.js";
import type { Source } from "./source.js";
import type { Writer } from "./writer.js";

/** The keys of the objects that a parser makes. */
export class Layout {
  /** Assigning to a name that objects inherit, such as `__proto__`, is safe only once it is an own property. */
  readonly #template: object | undefined;

  constructor(readonly keys: readonly string[]) {
    const inherits = keys.some((key) => key in Object.prototype);
    this.#template = inherits ? Object.fromEntries(keys.map((key) => [key, undefined])) : undefined;
  }

  /** An object to assign the keys to, in order. */
  create(): Record<string, unknown> {
    return this.#template ? { ...this.#template } : {};
  }

  /** An object literal. */
  code(g: Source, values: readonly string[]): string {
    return `{${this.keys.map((key, index) => `${g.key(key)}:${values[index]}`)}}`;
  }

  /** Whether a value may be encoded with these keys. An `alt` must not choose a branch that would drop a field. */
  admits(w: Writer, value: unknown): value is Record<string, unknown> {
    if (typeof value !== "object" || value === null) return w.misfit("an object", value);
    if (w.choosing === 0) return true;
    let index = 0;
    for (const key in value) {
      if (key === this.keys[index++]) continue;
      const extra = (value as Record<string, unknown>)[key];
      if (extra !== undefined && !this.keys.includes(key)) return w.misfit(`no field ${quote(key)}`, extra);
    }
    return true;
  }
}
