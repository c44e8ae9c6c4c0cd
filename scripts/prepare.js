// npm runs this in its temporary clone when it installs from a git URL, and then packs the root manifest's `files`.
import { lstatSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { bootstrap } from "./bootstrap.js";
import { manifestOf, root } from "./workspace.js";

/**
 * Under `npm install -g`, npm sets the clone up with a second `npm install` that inherits the flag, and so links the
 * clone into the global folder. The real files would then be unpacked through that link, and deleted with the clone.
 */
function replaceGlobalLink() {
  const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: fetchingFromGit } = process.env;
  if (!prefix || !fetchingFromGit) return;
  const link = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", manifestOf(".").name);
  if (!lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink()) return;
  if (realpathSync(link) !== realpathSync(root)) return;
  unlinkSync(link);
  mkdirSync(link);
}

// `pnpm install` runs this too, and that includes the one that the bootstrap starts.
if (!process.env.npm_config_user_agent?.startsWith("pnpm/")) {
  bootstrap("iq");
  replaceGlobalLink();
}
