// Copies the files that bundled libraries read at run time to dist/assets, with their licences.
import { cpSync, rmSync } from "node:fs";

const ASSETS = {
  "pffft.wasm": "@echogarden/pffft-wasm/dist/simd/pffft.wasm",
  "pffft.LICENSE": "@echogarden/pffft-wasm/COPYING",
  "resvg.wasm": "@resvg/resvg-wasm/index_bg.wasm",
  // It has no licence file; its README names the licence (MPL-2.0) and where the source is.
  "resvg.README.md": "@resvg/resvg-wasm/README.md",
  "inter-regular.ttf": "@expo-google-fonts/inter/400Regular/Inter_400Regular.ttf",
  "inter-semibold.ttf": "@expo-google-fonts/inter/600SemiBold/Inter_600SemiBold.ttf",
  "inter.LICENSE": "@expo-google-fonts/inter/LICENSE_FONT",
};

export function copyAssets() {
  rmSync("dist/assets", { recursive: true, force: true });
  for (const [name, source] of Object.entries(ASSETS)) cpSync(`node_modules/${source}`, `dist/assets/${name}`);
}
