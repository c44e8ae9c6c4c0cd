// Writes dist/assets/inter.json: the outlines that PNG text is drawn with.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import opentype from "opentype.js";

const INTER = "node_modules/@expo-google-fonts/inter";
/** Latin with Vietnamese, Greek, Cyrillic, punctuation, the euro and the minus sign. */
const ALPHABETS =
  /[\u0020-\u017f\u01a0-\u01b0\u0218-\u021b\u0386-\u03ce\u0400-\u0491\u1ea0-\u1ef9\u2010-\u2027\u20ac\u2212]/;

/** Each character's advance and outline, in thousandths of the font size, so that no font is parsed at run time. */
function outlines(path) {
  const font = opentype.parse(new Uint8Array(readFileSync(path)).buffer);
  const describe = (glyph) => {
    const steps = glyph.getPath(0, 0, 1000).commands.map(({ type, x1, y1, x, y }) => {
      const numbers = [x1, y1, x, y].filter((value) => value !== undefined).map(Math.round);
      return type === "Z" ? "" : type + numbers.join(" ");
    });
    return [Math.round((1000 * glyph.advanceWidth) / font.unitsPerEm), steps.join("")];
  };
  const characters = Object.keys(font.tables.cmap.glyphIndexMap).map((code) => String.fromCodePoint(code));
  const glyphs = characters.filter((character) => ALPHABETS.test(character));
  return {
    ...Object.fromEntries(glyphs.map((character) => [character, describe(font.charToGlyph(character))])),
    missing: describe(font.charToGlyph("□")),
  };
}

/** Returns the font's licence. */
export function writeFont() {
  mkdirSync("dist/assets", { recursive: true });
  const regular = outlines(`${INTER}/400Regular/Inter_400Regular.ttf`);
  const bold = outlines(`${INTER}/600SemiBold/Inter_600SemiBold.ttf`);
  writeFileSync("dist/assets/inter.json", JSON.stringify({ regular, bold }));
  return `assets/inter.json\n\n${readFileSync(`${INTER}/LICENSE_FONT`, "utf8")}`;
}
