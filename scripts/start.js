// `npm start`: sets the workspace up, then becomes iq, so that signals and exit codes are iq's own.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { bootstrap } from "./bootstrap.js";
import { root } from "./workspace.js";

bootstrap("iq");
process.chdir(process.env.INIT_CWD ?? ".");
await import(pathToFileURL(join(root, "apps/iq/dist/cli.js")).href);
