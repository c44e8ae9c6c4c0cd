import { type Cursor, HALT, SUSPENDED } from "../engine/cursor.js";
import type { Emitter } from "../engine/emitter.js";
import type { Failure } from "../engine/failure.js";
import { NO_BYTES } from "../engine/input.js";
import { KEPT_BEHIND } from "../engine/limits.js";
import { type Node, REWINDS, toNode, toParser, VARIABLE } from "../engine/node.js";
import { POINTER_BYTES } from "../engine/work.js";
import type { Writer } from "../engine/writer.js";
import { GrammarError } from "../errors.js";
import type { AnyParser, Infer, Parser, RefsOf } from "../parser.js";
import { Counted, type LengthNode, toLength } from "../raw/length.js";

/**
 * Whether a run that cannot suspend may follow a pointer. Such a run releases nothing, so in a stream it must not go
 * where a `skip` might have released bytes.
 */
function inReach(c: Cursor, from: number, target: number): boolean {
  if (!c.streaming) return true;
  if (!c.seekable) return target >= c.floor && from - c.floor <= KEPT_BEHIND;
  // In a file, the target may use only what is left of `maxBuffer`, even if it lies behind.
  return target >= c.base && (target >= from || c.filled - target <= c.wall - from);
}

interface Frame {
  readonly home: number;
  readonly before: Failure | undefined;
  /** The window to go back to, if the target lies outside it. A window is never overwritten, so it is still valid. */
  readonly window: Pick<Cursor, "bytes" | "base" | "filled" | "floor" | "wall"> | undefined;
}

class At extends Counted {
  constructor(
    position: LengthNode,
    readonly inner: Node,
  ) {
    super("at", position, 0, VARIABLE, [inner], REWINDS);
  }

  protected readBody(c: Cursor, target: number): unknown {
    const frame = c.resuming ? c.resume<Frame>() : this.#leave(c, target);
    if (frame === HALT) return HALT;

    const region = c.region;
    c.bound(Infinity);
    c.keepers++;
    const value = !c.resuming && c.pos > c.end ? c.short(0, "a pointer's target") : this.inner.read(c);
    c.keepers--;
    const suspended = value === HALT && c.state === SUSPENDED;
    if (!suspended) Object.assign(c, frame.window);
    c.bound(region);
    if (value === HALT) return c.hold(frame);
    c.pos = frame.home;
    c.failure = frame.before;
    return value;
  }

  #leave(c: Cursor, target: number): Frame | typeof HALT {
    if (++c.pointers > c.maxPointers) return c.limit(`at most ${c.maxPointers} pointers (maxPointers)`);
    if (!c.work.add(0, POINTER_BYTES)) return c.overworked();
    if (c.quiet && !inReach(c, c.pos, target)) return c.suspend(0);
    if (!c.seekable && target < c.floor) {
      return c.limit(`a pointer to bytes that the stream still holds, not to offset 0x${target.toString(16)}`);
    }

    const home = c.pos;
    let window: Frame["window"];
    if (c.seekable && !c.quiet) {
      window = { bytes: c.bytes, base: c.base, filled: c.filled, floor: c.floor, wall: c.wall };
      c.bytes = NO_BYTES;
      c.base = c.floor = target;
      // One byte short, so that the source has to show that it reaches the target.
      c.filled = Math.max(Math.min(target, Number.MAX_SAFE_INTEGER) - 1, 0);
      c.wall += target - home;
    }
    c.pos = target;
    return { home, before: c.failure, window };
  }

  protected emitBody(g: Emitter, target: string): string {
    const c = g.cursor;
    g.giveUpIf(`++${c}.pointers > ${c}.maxPointers || !${g.constant(inReach)}(${c}, ${c}.base + p, ${target})`);
    g.line(g.count(`add(0, ${POINTER_BYTES})`));
    const home = g.let("p");
    const end = g.let(`Math.min(${c}.filled, ${c}.wall) - ${c}.base`);
    g.line(`p = ${target} - ${c}.base; if (p > ${end}) ${g.giveUp}`);
    const value = g.bounded(end, g.let(`${c}.streaming`), this.inner);
    g.line(`p = ${home};`);
    return value;
  }

  write(w: Writer): boolean {
    return w.oneWay("a pointer (at)");
  }
}

/**
 * Follows a pointer: runs `parser` at an offset from the start of the input, then carries on from here. The offset is
 * a number, a `ref`, or a parser that is read first. In a stream that cannot seek, it must lie in or after this value.
 * @example struct({ name: at(u32le, cstring), size: u32le })
 */
export function at<Position extends number | Parser<number | bigint, string>, P extends AnyParser>(
  position: Position,
  parser: P,
): Parser<Infer<P>, RefsOf<Position | P>> {
  const target = toLength("at", position);
  if (target.toEnd) throw new GrammarError("at needs an offset, not rest");
  return toParser(new At(target, toNode("at", parser)));
}
