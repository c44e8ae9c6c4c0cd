import { initWasm, Resvg } from "@resvg/resvg-wasm";
import { readBuilt } from "../built-files.js";

/** Draws an SVG document with the bundled font, so that the picture is the same on every machine. Call it once. */
export async function renderPng(svg: string): Promise<Uint8Array> {
  await initWasm(readBuilt("assets/resvg.wasm"));
  const fontBuffers = [readBuilt("assets/inter-regular.ttf"), readBuilt("assets/inter-semibold.ttf")];
  return new Resvg(svg, { font: { fontBuffers, defaultFontFamily: "Inter" } }).render().asPng();
}
