import { colours } from "../../../plot/parts/theme.js";
import type { Box, Pen } from "./surface.js";

export const ink = { ...colours, text: "#eef1f5", label: "#b4bcc8", shade: "#07080b99", backing: "#07080bcc" };

export const TAG_HEIGHT = 17;

/** The middle of a pixel, where a thin line is sharp. */
export const sharp = (position: number): number => Math.round(position - 0.5) + 0.5;

export function line(pen: Pen, colour: string, x1: number, y1: number, x2: number, y2: number): void {
  pen.strokeStyle = colour;
  pen.beginPath();
  pen.moveTo(x1, y1);
  pen.lineTo(x2, y2);
  pen.stroke();
}

export const upright = (pen: Pen, colour: string, x: number, { y, height }: Box): void =>
  line(pen, colour, sharp(x), y, sharp(x), y + height);

export const level = (pen: Pen, colour: string, y: number, { x, width }: Box): void =>
  line(pen, colour, x, sharp(y), x + width, sharp(y));

export function fill(pen: Pen, colour: string, { x, y, width, height }: Box): void {
  pen.fillStyle = colour;
  pen.fillRect(x, y, width, height);
}

/** A line just outside a box. */
export function outline(pen: Pen, colour: string, { x, y, width, height }: Box): void {
  pen.strokeStyle = colour;
  pen.strokeRect(Math.round(x) - 0.5, Math.round(y) - 0.5, Math.round(width) + 1, Math.round(height) + 1);
}

export function write(pen: Pen, text: string, x: number, y: number, align: CanvasTextAlign, colour = ink.label): void {
  pen.fillStyle = colour;
  pen.textAlign = align;
  pen.fillText(text, x, y);
}

export const tagWidth = (pen: Pen, text: string): number => Math.ceil(pen.measureText(text).width) + 10;

/** Text on a dark ground, from its top left corner. Returns its width. */
export function tag(pen: Pen, text: string, x: number, y: number, colour = ink.label): number {
  const width = tagWidth(pen, text);
  fill(pen, ink.backing, { x, y, width, height: TAG_HEIGHT });
  write(pen, text, x + 5, y + TAG_HEIGHT / 2 + 0.5, "left", colour);
  return width;
}

/** Draws a panel's ground and its frame, and between them whatever `draw` does inside it. */
export function panel(pen: Pen, box: Box, draw: () => void): void {
  fill(pen, ink.panel, box);
  pen.save();
  pen.beginPath();
  pen.rect(box.x, box.y, box.width, box.height);
  pen.clip();
  draw();
  pen.restore();
  outline(pen, ink.frame, box);
}
