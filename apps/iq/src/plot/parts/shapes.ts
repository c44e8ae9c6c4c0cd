// A picture is a list of shapes, which render/ writes as SVG or paints as PNG. Colours are #rrggbb.

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export const overlap = (a: Box, b: Box): boolean =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

export type Point = readonly [x: number, y: number];

/** A filled polygon. */
export interface Area {
  readonly type: "area";
  readonly points: readonly Point[];
  readonly colour: string;
  readonly opacity: number;
}

export interface Lines {
  readonly type: "lines";
  readonly lines: readonly (readonly Point[])[];
  readonly colour: string;
  readonly width: number;
  /** Shown under the pointer in an SVG. */
  readonly tooltip?: string;
}

export interface TextStyle {
  readonly colour: string;
  readonly size: number;
  readonly bold?: boolean;
  readonly anchor?: "middle" | "end";
  /** Reads from bottom to top. */
  readonly sideways?: boolean;
}

export interface Text extends TextStyle {
  readonly type: "text";
  readonly content: string;
  /** On the baseline. */
  readonly at: Point;
}

export interface Image {
  readonly type: "image";
  /** In whole pixels, inside the picture. */
  readonly box: Box;
  /** Three bytes for each pixel of the box, row by row from the top. */
  readonly rgb: Uint8Array;
}

export interface Group {
  readonly type: "group";
  /** Unique in the picture. */
  readonly id: string;
  /** In whole pixels. Nothing of the group shows outside it. */
  readonly clip?: Box;
  readonly shapes: readonly Shape[];
}

export type Shape = Area | Lines | Text | Image | Group;

export interface Picture {
  readonly title: string;
  readonly width: number;
  readonly height: number;
  readonly background: string;
  readonly shapes: readonly Shape[];
}

/** The corners of a box, ending where they began. */
export const outline = ({ x, y, width, height }: Box): Point[] => [
  [x, y],
  [x + width, y],
  [x + width, y + height],
  [x, y + height],
  [x, y],
];

export const area = (points: readonly Point[], colour: string, opacity = 1): Area => ({
  type: "area",
  points,
  colour,
  opacity,
});

export const lines = (parts: Lines["lines"], colour: string, width = 1): Lines => ({
  type: "lines",
  lines: parts,
  colour,
  width,
});

export const text = (content: string, at: Point, style: TextStyle): Text => ({ type: "text", content, at, ...style });
