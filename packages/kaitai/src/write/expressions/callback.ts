import type { Typed } from "../../check/typed.js";
import { arrow, type Code, call, flat, list } from "../text/code.js";
import { keyLiteral, stringLiteral } from "../text/literals.js";
import { claim } from "../text/names.js";
import { type Context, perhaps } from "./context.js";
import { atom, invoke, type Js, suffixed } from "./js.js";
import { type Narrowing, narrowingsOf } from "./narrowing.js";

/** What a callback's body may call, and so what its parameters must not hide. */
const HELPERS =
  `attached cast castIfPresent codeOf compareBytes decodeText divide exact greatest itemAt last least modulo nameOf parseInteger
  present reject reversed rol ror sameBytes shiftCount toHex wide xor`.split(/\s+/);

export interface Input {
  /** The name of a field, unless it is a parser of no bytes. */
  readonly name: string | undefined;
  readonly source: Code;
  readonly param: string;
  readonly type: string;
}

/** Gathers the inputs of one function, while its body is written. */
export class Callback {
  readonly #inputs = new Map<string, Input>();
  readonly #getters = new Map<string, string>();
  readonly #taken = new Set(HELPERS);
  #gettersParam: string | undefined;
  readonly #guards: Narrowing[][] = [];
  /** Whether the body may call `reject`, or use a getter. */
  mayFail = false;
  /** Whether an input may not be known yet, or may take reading to find. */
  mayWait = false;
  /** Whether an input is an instance that may have a fault. */
  usesFallible = false;
  usesItem = false;

  constructor(
    readonly base: Context,
    /** The parameter for `_`. */
    readonly item?: string,
  ) {
    const { plan, imports } = base.unit;
    if (item) this.#taken.add(item);
    for (const name of plan.program.externals) this.#taken.add(imports.external(name.split(".")));
  }

  get context(): Context {
    return this.isConditional ? perhaps(this.base) : this.base;
  }

  get isConditional(): boolean {
    return this.#guards.length > 0;
  }

  get hasGetters(): boolean {
    return this.#getters.size > 0;
  }

  get narrowings(): Narrowing[] {
    return this.#guards.flat();
  }

  /** Writes a part that is evaluated only if `test` gives this answer. */
  guardedBy<T>(test: Typed, holds: boolean, write: () => T): T {
    this.#guards.push(narrowingsOf(test, holds));
    const result = write();
    this.#guards.pop();
    return result;
  }

  #param(wish: string): string {
    return claim(this.#taken, ...(/Codes\d*$|^runtime[A-Z]/.test(wish) ? [] : [wish]), `${wish}Value`);
  }

  /** A field by its name, or a parser. */
  input(source: { name: string } | Code, wish: string, type: string): Js {
    const name = typeof source === "object" && "name" in source ? source.name : undefined;
    const code = name === undefined ? (source as Code) : stringLiteral(name);
    if (!this.#inputs.has(flat(code)))
      this.#inputs.set(flat(code), { name, source: code, param: this.#param(wish), type });
    return atom(this.#inputs.get(flat(code))!.param);
  }

  /** A field that is looked at only if the body comes to it. */
  getter(name: string, type: string): Js {
    this.#gettersParam ??= this.#param("lazy");
    this.#getters.set(name, type);
    this.mayFail = true;
    return suffixed(atom(this.#gettersParam), `.${name}`);
  }

  helper(name: string, ...args: (Js | string)[]): Js {
    return invoke(this.base.unit.imports.runtime(name), ...args);
  }

  /** A helper that may `reject`. */
  checked(name: string, ...args: (Js | string)[]): Js {
    this.mayFail = true;
    const [helper, typeArgument = ""] = name.split(/(?=<)/);
    return invoke(this.base.unit.imports.runtime(helper!) + typeArgument, ...args);
  }

  get inputs(): Input[] {
    const inputs = [...this.#inputs.values()];
    if (!this.#gettersParam) return inputs;
    const source = call(this.base.unit.imports.runtime("fields"), ...[...this.#getters.keys()].map(stringLiteral));
    const type = `{ ${[...this.#getters].map(([name, text]) => `${keyLiteral(name)}: ${text}`).join("; ")} }`;
    return [...inputs, { name: undefined, source, param: this.#gettersParam, type }];
  }

  get sources(): Code {
    return list(this.inputs.map(({ source }) => source));
  }

  /** Core takes a named field for a number, unless the parameters have types. */
  get takesOnlyNumbers(): boolean {
    return this.inputs.every(({ name, type }) => name !== undefined && type === "number");
  }

  arrow(body: Js, resultType?: string): Code {
    const params = this.inputs.map(({ param, type }) =>
      this.takesOnlyNumbers && !this.item ? param : `${param}: ${type}`,
    );
    return arrow(this.item ? [this.usesItem ? this.item : "_", ...params] : params, body.code, resultType);
  }

  computed(body: Js, resultType?: string): Code {
    return this.base.unit.imports.call("computed", this.sources, this.arrow(body, resultType));
  }

  /** The input that the body is, if it is no more than that. */
  soleInput(body: Js): Input | undefined {
    const [input, other] = this.inputs;
    return !other && input?.param === body.code ? input : undefined;
  }

  /** The plainest parser of no bytes that gives the body's value. */
  parser(body: Js): Code {
    const { imports } = this.base.unit;
    const sole = this.soleInput(body);
    if (sole) return sole.name === undefined ? sole.source : imports.call("ref", sole.source);
    return this.inputs.length === 0 && !this.mayFail ? imports.call("succeed", body.code) : this.computed(body);
  }
}
