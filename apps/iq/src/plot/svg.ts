import { printable } from "../cli/text.js";

type Attributes = Readonly<Record<string, string | number | undefined>>;

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** Makes any text safe as content or as an attribute. XML cannot hold control characters or lone surrogates at all. */
function escaped(text: string): string {
  return printable(text)
    .replace(/[\p{Surrogate}\ufffe\uffff]/gu, "\ufffd")
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

const short = (value: number) => String(Number(value.toFixed(2)));

/** `children` are markup. Words go through `text` or `title`. */
export function element(name: string, attributes: Attributes, children: readonly string[] = []): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? "" : ` ${key}="${typeof value === "number" ? short(value) : escaped(value)}"`,
  );
  return `<${name}${written.join("")}${children.length === 0 ? "/>" : `>${children.join("\n")}</${name}>`}`;
}

export const text = (content: string, x: number, y: number, attributes: Attributes = {}): string =>
  element("text", { x, y, ...attributes }, [escaped(content)]);

export const title = (content: string): string => element("title", {}, [escaped(content)]);

export const rect = (box: Box, attributes: Attributes): string => element("rect", { ...box, ...attributes });

export type Point = readonly [x: number, y: number];

export const pathThrough = (points: readonly Point[]): string =>
  points.map(([x, y], index) => `${index === 0 ? "M" : "L"}${short(x)} ${short(y)}`).join("");

/** Roughly, and on the wide side: the viewer of an SVG may have another font. */
export const textWidth = (content: string, size: number): number => [...printable(content)].length * size * 0.6;

/** Shortens text in the middle to fit a width, so that a file's name keeps its ending. */
export function fitted(content: string, size: number, width: number): string {
  const characters = [...printable(content)];
  const room = Math.max(3, Math.floor(width / textWidth("x", size)));
  if (characters.length <= room) return content;
  return `${characters.slice(0, (room - 1) >> 1).join("")}…${characters.slice(-(room >> 1)).join("")}`;
}
