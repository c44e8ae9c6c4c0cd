import { callback } from "../engine/base/arguments.js";
import { isStackOverflow } from "../engine/base/limits.js";
import { DECODES, LONG, PADS, ROUNDS, VARIABLE, VIEWS } from "../engine/base/traits.js";
import type { Emitter } from "../engine/compiling/emitter.js";
import { type Facts, valueFacts } from "../engine/facts.js";
import { mayHave } from "../engine/link.js";
import { make, Node, toNode, toParser } from "../engine/node.js";
import { passCounts, passLimits } from "../engine/reading/counts.js";
import { type Cursor, FAILED, HALT, MISS } from "../engine/reading/cursor.js";
import { countDecoded, lacksRoom, maxBytesOf, tooManyDecoded } from "../engine/reading/decoded.js";
import { GIVE_UP } from "../engine/reading/exit.js";
import type { Failure } from "../engine/reading/failure.js";
import { writeAside } from "../engine/writing/aside.js";
import { writeAtLeast } from "../engine/writing/guess.js";
import { type Padding, writePadded } from "../engine/writing/padding.js";
import { impliedValue, writeExactly } from "../engine/writing/read-back.js";
import type { Writer } from "../engine/writing/writer.js";
import { GrammarError } from "../errors.js";
import type { AnyParser, Infer, Parser, RefsOf, SilenceOf, TakesSame } from "../parser.js";
import { NewOrigin } from "../pointers/origin.js";
import { Counted } from "../raw/length.js";
import { find } from "../raw/take-until.js";
import { show, Worded } from "../show.js";
import type { FieldRef } from "../values/ref.js";
import { type Borrower, checkBorrowed } from "./borrowed-bytes.js";

/** Both functions must be pure, and leave the bytes that they are given unchanged. */
export interface WithinOptions {
  /**
   * Inflates, unescapes or unmasks. If it throws, the bytes are a mismatch. A result of more than `maxBytes` is a
   * `limit`, and so is the error that Node's zlib throws at its `maxOutputLength`.
   */
  readonly decode?: ((bytes: Uint8Array, limits: { readonly maxBytes: number }) => Uint8Array) | undefined;
  /**
   * The inverse of `decode`. Without it, a region that has a `decode` does not encode, unless it is an earlier field.
   */
  readonly encode?: ((bytes: Uint8Array) => Uint8Array) | undefined;
}

function bytesFrom(what: string, value: unknown): Uint8Array {
  if (value instanceof Uint8Array) return value;
  throw new GrammarError(`within: ${what} must give a Uint8Array, not ${show(value)}`);
}

interface Contents {
  readonly bytes: Uint8Array;
  /** Whether they end in padding, which could be longer. */
  readonly mayGrow: boolean;
}

class Within extends Node implements Borrower {
  /** Whether the region is the bytes of an earlier field. */
  readonly #borrows: boolean;
  readonly #asOrigin: Node;
  #mayPad: boolean | undefined;

  constructor(
    readonly region: Node,
    readonly inner: Node,
    readonly decode: WithinOptions["decode"],
    readonly encode: WithinOptions["encode"],
  ) {
    super("within", [region, inner], region.minSize, VARIABLE, VIEWS | ROUNDS | LONG | (decode ? DECODES : 0));
    this.#asOrigin = make(NewOrigin, inner);
    this.#borrows = region.shape !== VARIABLE && region.minSize === 0 && region.refs.length > 0;
  }

  #decoded(c: Cursor, stored: Uint8Array, start: number): Uint8Array | typeof HALT {
    const { decode } = this;
    if (!decode) return stored;
    const maxBytes = maxBytesOf(c);
    let result: unknown;
    try {
      result = decode(stored, { maxBytes });
    } catch (error) {
      if (isStackOverflow(error)) throw error;
      if (lacksRoom(error, maxBytes)) return tooManyDecoded(c);
      return c.mismatch(start, "bytes that can be decoded", new Worded(`that decode threw ${show(String(error))}`));
    }
    const bytes = bytesFrom("decode", result);
    return countDecoded(c, bytes.length, stored.length) ? bytes : tooManyDecoded(c);
  }

  /** Whether only the bytes that `inner` reads are work, as one name in a large table is. */
  get #onlyLooks(): boolean {
    return this.#borrows && !this.decode;
  }

  /** A cursor on the bytes for the inner parser, with the outer one's limits. The region lies from `start` to `end`. */
  open(c: Cursor, region: unknown, start: number, end: number): Cursor | typeof HALT {
    // The input can leave a field without a value, as under `when`.
    if (this.#borrows && region === undefined) return c.mismatch(start, "bytes in the field that is the region");
    const stored = bytesFrom("the region", region);
    c.pos = end;
    const inner = c.nested(start);
    c.pos = start;
    c.work.reach(start + stored.length);
    if (!c.work.read(start, this.#onlyLooks ? 0 : Math.max(stored.length, end - start))) return c.overworked();
    const bytes = this.#decoded(c, stored, start);
    if (bytes === HALT) return HALT;

    inner.load(bytes);
    inner.moveTo(0, c.quiet);
    inner.work.begin(0, c.work.perByte);
    inner.work.reach(bytes.length);
    passLimits(c, inner);
    inner.scope = c.scope;
    inner.step = c.step;
    inner.trail = c.trail;
    inner.depth = c.depth;
    passCounts(c, inner);
    return inner;
  }

  /** Takes the inner cursor's counts back. Its work is scaled down to the bytes that it came from. False if too much. */
  close(c: Cursor, inner: Cursor, size: number): boolean {
    passCounts(inner, c);
    const share = Math.min((size + 1) / (inner.length + 1), 1);
    const looked = this.#onlyLooks ? Math.min(inner.work.bytes + inner.work.steps, inner.length) : 0;
    return c.work.add(Math.ceil(inner.work.steps * share), Math.ceil(inner.work.bytes * share) + looked);
  }

  read(c: Cursor): unknown {
    const [start, before] = c.resuming ? c.resume<[number, Failure | undefined]>() : [c.pos, c.failure];
    const region = this.region.read(c);
    if (region === HALT) return c.hold([start, before]);
    c.failure = before;
    const end = c.pos;
    const inner = this.open(c, region, start, end);
    if (inner === HALT) return HALT;

    let value = inner.part ? inner.part(this, this.inner) : this.inner.read(inner);
    if (value !== HALT && inner.pos < inner.length) value = inner.fail("trailing", inner.pos, "the end of the region");
    if (!this.close(c, inner, end - start)) return c.overworked();
    if (value === HALT) return failLike(c, inner);
    c.pos = end;
    c.trail = inner.trail;
    return value;
  }

  override emit(g: Emitter): string {
    if (!this.inner.needs) return g.interpret(this);
    const self = g.constant(this);
    const start = g.let("p");
    const region = g.emit(this.region);
    const inner = g.let(`${self}.open(${g.cursor}, ${region}, c.base + ${start}, c.base + p)`);
    g.line(`if (${inner} === ${g.constant(HALT)}) {`);
    g.failIf(`c.state === ${FAILED}`);
    g.line(`${g.giveUp} }`);
    const bytes = g.let(`${inner}.bytes`);
    const wide = g.wide ? `new DataView(${bytes}.buffer, ${bytes}.byteOffset, ${bytes}.length)` : "undefined";
    const value = g.call(this.inner, `${bytes}, 0, ${bytes}.length, false, ${inner}, ${wide}`);
    const used = g.let(g.exit);
    g.giveUpIf(`${used} === ${GIVE_UP} || !${self}.close(c, ${inner}, p - ${start})`);
    g.failIf(`${used} !== ${bytes}.length`);
    return value;
  }

  write(w: Writer, value: unknown): boolean {
    const stored = this.#borrows ? impliedValue(w, this.region) : MISS;
    if (stored === HALT) return false;
    return stored === MISS ? this.writeAnew(w, value) : checkBorrowed(w, this, value);
  }

  writeAnew(w: Writer, value: unknown): boolean {
    const { decode, encode, region } = this;
    if (decode && !encode) return w.oneWay("a within that has decode but no encode");
    this.#mayPad ??= mayHave(this.inner, PADS);
    if (!this.#mayPad || !(region instanceof Counted)) return this.#store(w, this.#contents(w, value, -1));

    // A length counts the bytes once encoded, so they are filled out to it only if they do not fit as they are.
    let size = region.length.known(w);
    const before = w.checkpoint();
    const bare = this.#contents(w, value, -1);
    if (w.attempt({ write: () => this.#store(w, bare) }, value)) return true;
    if (size < 0 && bare?.mayGrow && !w.stopped) size = writeAtLeast(w, region.length, bare.bytes.length);
    return size >= 0 && !w.stopped && w.takeBack(before) && this.#store(w, this.#contents(w, value, size));
  }

  locate(w: Writer, value: unknown): number {
    const before = w.checkpoint();
    const bytes = this.decode ? undefined : this.#contents(w, value, -1)?.bytes;
    if (!w.takeBack(before) || !bytes?.length) return -1;
    const stored = impliedValue(w, this.region) as Uint8Array;
    return find(stored, 0, stored.length, bytes);
  }

  /** What `inner` writes, filled out to `size` unless that is -1. Undefined after a misfit. */
  #contents(w: Writer, value: unknown, size: number): Contents | undefined {
    const { aligned, backing } = w;
    let padding: Padding | undefined;
    w.backing = undefined;
    const bytes = writeAside(w, 0, () => {
      const [before, turns] = [w.checkpoint(), w.turns];
      do {
        w.turns = turns;
        padding = writePadded(w, this.#asOrigin, value, size);
        if (!padding || !w.backing?.revise(before.pos, before.notes)) return padding !== undefined;
      } while (w.takeBack(before));
      return false;
    });
    // Offsets inside do not depend on where the region lies.
    w.aligned = aligned;
    w.backing = backing;
    return bytes && { bytes, mayGrow: padding!.isOffered };
  }

  #store(w: Writer, contents: Contents | undefined): boolean {
    if (!contents) return false;
    const { encode } = this;
    const { guessing } = w;
    const stored = encode ? w.call(encode as (bytes: unknown) => unknown, contents.bytes) : contents.bytes;
    if (stored === HALT) return false;
    w.guessing = contents.mayGrow;
    const written = writeExactly(w, this.region, bytesFrom("encode", stored));
    w.guessing = guessing;
    return written;
  }

  protected override describe(): Facts {
    return valueFacts(this.inner);
  }
}

/** Fails at the region's start as the inner cursor has failed, with its path and its words. */
function failLike(c: Cursor, { failure: inside, state, awaited }: Cursor): typeof HALT {
  const before = c.failure;
  if (inside?.kind === "limit") c.limit(inside.expected);
  else c.fail(inside?.kind ?? "mismatch", c.pos, inside?.expected ?? "");
  if (inside && c.failure !== before) c.failure = { ...c.failure!, step: inside.step, trail: inside.trail, inside };
  c.state = state;
  c.awaited = awaited;
  return HALT;
}

/**
 * Runs `inner` on the bytes that `region` gives, after `decode` has inflated, unescaped or unmasked them. It holds the
 * whole region, and the whole of what `decode` returns.
 *
 * - `inner` must use all the bytes. Its pointers count from their start, and its `ref`s see the fields outside.
 * - A failure of `inner`, or a throw from `decode`, is a `ParseError` like any other. Its `offset` is the region's, and
 *   its message has the offset inside too.
 * - `decode` and `encode` see only the bytes. If they need a key, make it part of the region.
 * - The region may be a `ref` to an earlier field, as for a table of strings. `encode` then checks that those bytes
 *   hold the value, and writes nothing, so it adds no string to the table. If the pointer inside is `derived`, it finds
 *   the string.
 * @example
 * parse(within(take(2), u16be, { decode: (bytes) => bytes.map((byte) => byte ^ 0xff) }), Uint8Array.of(255, 248))
 * // 7
 */
export function within<Region extends Parser<Uint8Array, string> | FieldRef, P extends AnyParser>(
  region: Region,
  inner: P,
  { decode, encode }: WithinOptions = {},
): Parser<Infer<P>, RefsOf<Region | P>> & SilenceOf<P> & TakesSame<P> {
  if (decode !== undefined || encode !== undefined) callback("within: decode", decode);
  if (encode !== undefined) callback("within: encode", encode);
  return toParser(make(Within, toNode("within: the region", region), toNode("within", inner), decode, encode));
}
