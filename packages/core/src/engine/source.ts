import { isIdentifier } from "../show.js";
import { isStackOverflow } from "./limits.js";

let programs = 0;

/** The runtime does not allow code to be generated. */
export class Forbidden extends Error {}

function toFunction(text: string) {
  // Runtimes differ in what they throw for a refusal, so it is told by their refusing the simplest code.
  try {
    new Function("");
  } catch (refusal) {
    throw isStackOverflow(refusal) ? refusal : new Forbidden();
  }
  return new Function("K", text);
}

/**
 * JavaScript being generated. Text from a grammar enters it only through `constant`, as a value outside the code, or
 * through `key` and `member`, which write out nothing but plain identifiers.
 */
export class Source {
  protected lines: string[] = [];
  #constants = new Map<unknown, string>();
  #names = 0;

  line(code: string): void {
    this.lines.push(code);
  }

  /** A new name for a variable or label. */
  name(): string {
    return `v${this.#names++}`;
  }

  /** Evaluates an expression here, and returns a variable that holds it. */
  let(expression: string): string {
    const name = this.name();
    this.line(`let ${name} = ${expression};`);
    return name;
  }

  /** An expression for any value. */
  constant(value: unknown): string {
    if (typeof value === "number") return `(${Object.is(value, -0) ? "-0" : value})`;
    if (!this.#constants.has(value)) this.#constants.set(value, `k${this.#constants.size}`);
    return this.#constants.get(value)!;
  }

  /** A key in an object literal. */
  key(name: string): string {
    return isIdentifier(name) && name !== "__proto__" ? name : `[${this.constant(name)}]`;
  }

  /** A property access. */
  member(name: string): string {
    return isIdentifier(name) ? `.${name}` : `[${this.constant(name)}]`;
  }

  /** Evaluates the code, which declares functions, and returns the one named. */
  build<F>(main: string): F {
    const constants = [...this.#constants.values()].map((name, index) => `const ${name} = K[${index}];`);
    // V8 shares type feedback between functions of the same text, so each program's text is made unique.
    const text = `"use strict";//${programs++}\n${constants.join("")}\n${this.lines.join("\n")}\nreturn ${main}`;
    return toFunction(text)([...this.#constants.keys()]);
  }
}
