import { interpolateInferno } from "d3-scale-chromatic";
import type { Pair } from "../base/state.js";
import { drawSideTitle, hasRoomForTitles, ticksOf } from "./axes.js";
import { upwards } from "./plane.js";
import { ink, outline, write } from "./shapes.js";
import type { Box, Pen } from "./surface.js";

/** The colours at even steps, from cold to hot. */
export const RAMP = Array.from({ length: 11 }, (_, step) => interpolateInferno(step / 10));

export function drawColourBar(pen: Pen, beside: Box, [low, high]: Pair): void {
  const isRoomy = hasRoomForTitles(beside);
  const bar = { ...beside, x: beside.x + beside.width + (isRoomy ? 9 : 5), width: isRoomy ? 9 : 5 };
  const gradient = pen.createLinearGradient(0, bar.y + bar.height, 0, bar.y);
  for (const [step, colour] of RAMP.entries()) gradient.addColorStop(step / (RAMP.length - 1), colour);
  pen.fillStyle = gradient;
  pen.fillRect(bar.x, bar.y, bar.width, bar.height);
  outline(pen, ink.frame, bar);
  for (const { at, text } of ticksOf(upwards(low, high, bar), bar.height / 50)) {
    write(pen, text, bar.x + bar.width + 4, Math.max(6, Math.min(at, bar.y + bar.height - 4)), "left");
  }
  if (isRoomy) drawSideTitle(pen, "Level (dBFS)", pen.canvas.clientWidth - 16, bar);
}
