import { GrammarError } from "../errors.js";
import type { AnyParser, Parser } from "../parser.js";
import { show } from "../show.js";
import type { Cursor } from "./cursor.js";
import type { Emitter } from "./emitter.js";
import type { Inline } from "./field-writer.js";
import type { Plan } from "./plan.js";
import type { Source } from "./source.js";
import type { Writer } from "./writer.js";

/** The size depends on the bytes, or a failure may be one that does not backtrack. */
export const VARIABLE = 0;
/** Reads exactly `minSize` bytes, looks at no others, and can only fail in a way that backtracks. */
export const FIXED = 1;
/** Fixed, and any bytes will do. */
export const PLAIN = 2;
export type Shape = typeof VARIABLE | typeof FIXED | typeof PLAIN;

// Traits pass from a node to everything built from it.
/** Passes over bytes that a stream need not hold. */
export const SKIPS = 1;
/** Has parts that are not known when it is built: `lazy` or `flatMap`. */
export const DEFERRED = 2;
/** Its work grows with the input, so one large input can repay compiling it. */
export const LOOPS = 4;

/** Reports that a match needs `(input[offset] & mask) === value`. */
export type Mark = (offset: number, mask: number, value: number) => void;

/** The fields that a sequence starts with, and a way to rebuild the parser with others in their place. */
export interface Lead {
  readonly keys: readonly (string | number | undefined)[];
  readonly nodes: readonly Node[];
  /** Emits the first `count` fields alone, and returns their values. */
  emit(g: Emitter, count: number): string[];
  replace(first: readonly Node[]): Node;
}

/** What a `Parser` is inside the engine. Each combinator is one subclass, which holds all of its meaning. */
export abstract class Node {
  // Declared, and assigned below: V8 defines class fields slowly on objects of so many shapes, and `flatMap` and pins
  // build nodes for each input.
  declare readonly kind: string;
  declare readonly children: readonly Node[];
  declare readonly minSize: number;
  declare readonly shape: Shape;
  declare readonly traits: number;
  /** Names that `ref`s inside need from an enclosing struct. Those behind a `lazy` are found by `link`. */
  declare refs: readonly string[];
  /** How many nodes it would take to write this one out in full. */
  declare readonly weight: number;
  /** The only state that changes: what has been learnt by running it. */
  declare readonly plan: Plan;

  constructor(kind: string, children: readonly Node[], minSize: number, shape: Shape = VARIABLE, traits = 0) {
    this.kind = kind;
    this.children = children;
    this.minSize = minSize;
    this.shape = shape;
    this.traits = traits;
    this.refs = [];
    this.weight = 1;
    this.plan = { heat: 0, refs: undefined, program: undefined, wideProgram: undefined, fieldWriter: undefined };
    for (const child of children) {
      this.traits |= child.traits;
      this.weight += child.weight;
      if (child.refs.length > 0) this.refs = [...new Set([...this.refs, ...child.refs])];
    }
  }

  /**
   * Interprets: returns the value and moves `c.pos`, or returns HALT. A node that has state, when it or a child
   * suspends, saves it with `c.hold` and takes it back with `c.resume`.
   */
  abstract read(c: Cursor): unknown;

  /** Compiles: writes code that does what `read` does, and returns a variable or literal that holds the value. */
  emit(g: Emitter): string {
    return this.emitAt ? g.consume(this.emitAt(g, 0), this.minSize) : g.interpret(this);
  }

  /**
   * A fixed-size node may compile this way instead: it reads at `p + offset`, leaves `p` alone, and returns an
   * expression. A run of such nodes moves `p` once.
   */
  emitAt?(g: Emitter, offset: number): string;

  /** Encodes: appends the value's bytes, or returns false through `w.misfit`. */
  abstract write(w: Writer, value: unknown): boolean;

  /** For a fixed-size value: code that writes it at `b[p + offset]`, for a compiled struct to use in place of `write`. */
  inline(_g: Source, _value: string, _offset: number): Inline | undefined {
    return undefined;
  }

  /** Marks bytes that every match has, so that `alt` can jump. Nothing before a marked byte may fail fatally. */
  outline(_mark: Mark, _offset: number): void {}

  /** Lets `alt` read the fields that its branches share once. */
  lead(): Lead | undefined {
    return undefined;
  }

  /** Of the names that each child needs, those that this node does not supply. */
  unbound(refs: readonly (readonly string[])[]): readonly string[] {
    return [...new Set(refs.flat())];
  }

  /** Whether its value is known to have nothing at this path, which is not empty. */
  lacks(_keys: readonly string[]): boolean {
    return false;
  }

  /** A user's value that it keeps. Two nodes are alike only if theirs is the very same one. */
  held(): unknown {
    return undefined;
  }

  /** The parser that a `lazy` stands for. */
  target(): Node | undefined {
    return undefined;
  }

  /** The only value that it can have, if there is just one: `preceded` and its kin encode that. */
  only(): { readonly value: unknown } | undefined {
    return this.silent ? { value: undefined } : undefined;
  }

  /** Whether it has no value to speak of, so that `struct` leaves its field out. */
  get silent(): boolean {
    return false;
  }
}

export function toNode(what: string, parser: AnyParser): Node {
  if (parser instanceof Node) return parser;
  const hint = parser === undefined ? "; for a recursive grammar, use lazy(() => parser)" : "";
  throw new GrammarError(`${what} needs a parser, not ${show(parser)}${hint}`);
}

/** Where a node becomes a parser: it is frozen, and gets the types that its combinator declares. */
export const toParser = <P extends AnyParser = Parser<unknown>>(node: Node) => Object.freeze(node) as unknown as P;

/** The shape of a node that adds a check, which may backtrack, to `inner`. */
export const checked = (inner: Node): Shape => (inner.shape === VARIABLE ? VARIABLE : FIXED);
