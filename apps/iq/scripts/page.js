// Writes dist/view/: the page that iq view serves, with its libraries and its font.
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "rolldown";

const PAGE = "src/view/page";
const FONTS = [400, 600].map((weight) => `inter-latin-${weight}-normal.woff2`);

/** Returns the files that went into it. */
export async function writePage() {
  const { output } = await build({
    input: { page: `${PAGE}/main.ts` },
    platform: "browser",
    transform: { target: "es2022" },
    output: { dir: "dist/view", minify: true, comments: false },
  });
  for (const name of ["index.html", "icon.svg"]) copyFileSync(`${PAGE}/${name}`, `dist/view/${name}`);
  const styles = readdirSync(`${PAGE}/styles`).sort();
  writeFileSync("dist/view/page.css", styles.map((name) => readFileSync(`${PAGE}/styles/${name}`, "utf8")).join("\n"));
  const fonts = FONTS.map((name) => `node_modules/@fontsource/inter/files/${name}`);
  for (const [index, font] of fonts.entries()) copyFileSync(font, `dist/view/${FONTS[index]}`);
  return [...output.flatMap((chunk) => chunk.moduleIds ?? []), ...fonts];
}
