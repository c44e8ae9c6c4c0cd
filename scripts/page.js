// Writes an app's dist/view/: the page that it serves, with its libraries and its font.
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

const SHARED_STYLES = "node_modules/@bin/app-kit/src/page/base.css";
const FONTS = [400, 600].map((weight) => `inter-latin-${weight}-normal.woff2`);

/**
 * Returns the files that went into it.
 * @param {(options: any) => Promise<any>} build rolldown's, which only the apps install
 * @param {string} folder of the page's sources
 * @returns {Promise<string[]>}
 */
export async function writePage(build, folder) {
  /** @type {{ output: { moduleIds?: string[] }[] }} */
  const { output } = await build({
    input: { page: `${folder}/main.ts` },
    platform: "browser",
    transform: { target: "es2022" },
    output: { dir: "dist/view", minify: true, comments: false },
  });
  for (const name of ["index.html", "icon.svg"]) copyFileSync(`${folder}/${name}`, `dist/view/${name}`);
  const own = readdirSync(`${folder}/styles`).map((name) => `${folder}/styles/${name}`);
  const styles = [SHARED_STYLES, ...own.sort()].map((path) => readFileSync(path, "utf8"));
  writeFileSync("dist/view/page.css", styles.join("\n"));
  const fonts = FONTS.map((name) => `node_modules/@fontsource/inter/files/${name}`);
  for (const [index, font] of fonts.entries()) copyFileSync(font, `dist/view/${FONTS[index]}`);
  return [...output.flatMap((chunk) => chunk.moduleIds ?? []), ...fonts];
}
