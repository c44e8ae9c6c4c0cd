// What the page asks about a tree, and is told. A field goes by its path, such as `chunks[2].body`.

import type { PartRole } from "@bin/core/debug";
import type { BitRange } from "../base/words.js";

/** Some bits of the file, whose `source` is `""`, or of decoded bytes. */
export interface Place extends BitRange {
  readonly source: string;
}

export type ValueKind = "number" | "text" | "bytes" | "group" | "other";

export interface Row {
  readonly path: string;
  readonly depth: number;
  readonly label: string;
  readonly role: PartRole;
  readonly type: string;
  readonly value: string;
  readonly kind: ValueKind;
  readonly count: number;
  /** Where its value lies, which for a pointer is the target. */
  readonly place: Place;
  /** Its own place, then those that it leads to. */
  readonly places: readonly Place[];
  readonly hasFault: boolean;
  /** Only on the innermost field that has the fault. */
  readonly fault?: { readonly message: string; readonly place: Place } | undefined;
  readonly isChanged: boolean;
}

export interface Details extends Row {
  /** For a pointer, or a field that holds the offset of one's target: the field that is read there. */
  readonly target?: string | undefined;
  /** Its value as it is typed. It is JSON unless `isText`. */
  readonly typed?: { readonly text: string; readonly isText: boolean } | undefined;
  /** If it cannot be edited. */
  readonly whyFixed?: string | undefined;
}

/** Bits that belong to a field, and to none inside it. */
export interface Span extends BitRange {
  readonly path: string;
  readonly role: PartRole;
  readonly kind: ValueKind;
  readonly value: string;
}

export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface Block {
  /** In hex. */
  readonly bytes: string;
  readonly spans: readonly Span[];
  readonly changes: readonly Range[];
  /** False while pointers are being followed. A byte that has no span may then still be read by one. */
  readonly isMapped: boolean;
}

/** A stretch of the strip. An unread one has no path. */
export interface Stretch extends Range {
  readonly path?: string | undefined;
}

export interface SourceFacts {
  readonly size: number;
  /** The field that decodes it, and the source of that. */
  readonly owner?: { readonly path: string; readonly source: string } | undefined;
}

export interface Outline {
  readonly size: number;
  /** The rows to open at first. */
  readonly open: readonly string[];
  /** The innermost field of a parse that failed. */
  readonly failed?: Row | undefined;
  /** After an edit. Only the first ranges are listed. */
  readonly changes?: { readonly bytes: number; readonly growth: number; readonly ranges: readonly Range[] } | undefined;
}

/** A search starts after `from`, or else at an end. */
export type Onwards<Position> = { readonly from?: Position; readonly back: boolean };

/** A search stops now and then, and says where to go on. With neither key, it has reached the end. */
export interface Found<Position> {
  readonly found?: Position;
  readonly reached?: Position;
}

export interface Edit {
  readonly path: string;
  readonly json: string;
}

/** What the server knows besides the tree. */
export interface Status {
  /** Rises with each change to anything here. */
  readonly version: number;
  /** Rises with each new tree. It is 0 until there is one. */
  readonly tree: number;
  readonly file: string;
  readonly grammar: string;
  readonly isReading: boolean;
  /** Why the tree is not that of the files as they are now. */
  readonly problem?: string | undefined;
  readonly edits: readonly Edit[];
  /** If the edits cannot be written. The tree is then that of the last which could. */
  readonly misfit?: { readonly path: string; readonly message: string } | undefined;
  readonly notes: readonly string[];
}
