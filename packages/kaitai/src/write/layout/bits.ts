// Where a byte may be left half read. Kaitai goes on to a whole byte before any field of bytes, and between a field of
// bits and any other kind. Bits that a type leaves over go to the next field, if that starts with bits.

import { refuse } from "../../base/fault.js";
import type { Program } from "../../check/program.js";
import { statedNumber } from "../../check/sizes.js";
import {
  type Format,
  formatsOf,
  mayMatchNoCase,
  type Order,
  type ReadField,
  regionFor,
  type TypeSpec,
} from "../../spec/model.js";

/** How many bits of a byte have been read. */
type Phase = number;
const VARIES = Number.NaN;

const either = (a: Phase, b: Phase) => (a === b ? a : VARIES);

export class BitLayout {
  /** The formats whose type shares a byte with what is around it, and so is read inside its parent's `bitwise`. */
  readonly #joined = new Set<Format>();
  readonly #joinedTypes = new Set<TypeSpec>();
  readonly #starts = new Map<TypeSpec, boolean>();
  readonly #ends = new Map<TypeSpec, Phase>();
  readonly #before = new Map<ReadField, Phase>();
  readonly #orders = new Map<TypeSpec, Order | undefined>();

  constructor(readonly program: Program) {
    for (let count = -1; count < this.#joined.size; ) {
      count = this.#joined.size;
      this.#ends.clear();
      for (const type of program.types) {
        this.#endOf(type);
        for (const field of type.instances) if (field.role !== "value") this.#walk([field], 0, false);
      }
    }
  }

  /** The type that a format reads in its field's own stream. */
  #inline(format: Format, field: ReadField): TypeSpec | undefined {
    return format.kind === "user" && !regionFor(field, format) ? this.program.targetOf(format, field.owner) : undefined;
  }

  #formatStarts(format: Format, field: ReadField): boolean {
    const type = this.#inline(format, field);
    if (type && !this.#starts.has(type)) this.#starts.set(type, false).set(type, this.#startWithBits(type.seq, false));
    return type ? this.#starts.get(type)! : format.kind === "bits";
  }

  #startWithBits(fields: readonly ReadField[], ifAllAbsent: boolean): boolean {
    for (const field of fields) {
      if (formatsOf(field).some((format) => this.#formatStarts(format, field))) return true;
      if (!field.condition) return false;
    }
    return ifAllAbsent;
  }

  #endOf(type: TypeSpec): Phase {
    const isJoined = this.#joinedTypes.has(type);
    const mayStartInside = isJoined && this.#startWithBits(type.seq, false);
    if (!this.#ends.has(type))
      this.#ends.set(type, 0).set(type, this.#walk(type.seq, mayStartInside ? VARIES : 0, isJoined));
    return this.#ends.get(type)!;
  }

  #walk(fields: readonly ReadField[], start: Phase, bitsMayFollow: boolean): Phase {
    let phase = start;
    for (const [index, field] of fields.entries()) {
      const previous = fields[index - 1]?.format;
      this.#before.set(field, phase);
      if (previous?.kind === "bits") {
        if (field.format.kind !== "bits") phase = 0;
        else if (previous.order !== field.format.order && phase > 0)
          refuse(field.place, "big-endian and little-endian bits cannot share a byte");
      }
      const isFollowed = () =>
        this.#startWithBits(fields.slice(index + 1), bitsMayFollow) ||
        (field.repeat !== undefined && this.#startWithBits([field], false));
      const ends = formatsOf(field).map((format) => this.#after(format, field, phase, isFollowed));
      const mayBeAbsent = (field.condition && this.hasBits([field])) || mayMatchNoCase(field);
      phase = (mayBeAbsent || ends.length === 0 ? [...ends, phase] : ends).reduce(either);
    }
    return phase;
  }

  #after(format: Format, field: ReadField, phase: Phase, isFollowed: () => boolean): Phase {
    const { repeat } = field;
    if (format.kind === "bits") {
      const isCounted = repeat?.kind === "expr" && field.format === format;
      const count = !repeat || format.width % 8 === 0 ? 1 : isCounted ? statedNumber(repeat.expression) : undefined;
      return (phase + format.width * (count ?? VARIES)) % 8;
    }
    const type = this.#inline(format, field);
    if (!type) return 0;
    const isEntered = phase !== 0 && this.#formatStarts(format, field);
    if (!isEntered && (this.#endOf(type) === 0 || !isFollowed()))
      return this.#joined.has(format) ? this.#endOf(type) : 0;
    this.#joined.add(format);
    this.#joinedTypes.add(type);
    return repeat ? VARIES : this.#endOf(type);
  }

  isInBits(format: Format): boolean {
    return format.kind === "bits" || this.#joined.has(format);
  }

  hasBits(fields: readonly ReadField[]): boolean {
    return fields.some((field) => formatsOf(field).some((format) => this.isInBits(format)));
  }

  isJoined(type: TypeSpec): boolean {
    return this.#joinedTypes.has(type);
  }

  /** Before any move to a whole byte that the field causes. */
  startsOnByte(field: ReadField): boolean {
    return this.#before.get(field) === 0;
  }

  endsOnByte(type: TypeSpec): boolean {
    return this.#endOf(type) === 0;
  }

  orderOfFormat(format: Format, field: ReadField): Order | undefined {
    const type = this.#joined.has(format) ? this.#inline(format, field) : undefined;
    if (type && !this.#orders.has(type)) this.#orders.set(type, undefined).set(type, this.orderOf(type.seq));
    return type ? this.#orders.get(type) : format.kind === "bits" ? format.order : undefined;
  }

  /** That of the first bits among these fields. */
  orderOf(fields: readonly ReadField[]): Order | undefined {
    return fields.flatMap((field) => formatsOf(field).map((format) => this.orderOfFormat(format, field))).find(Boolean);
  }
}
