import { byId, say } from "@bin/app-kit/dom";
import { act, takeStatus } from "./base/actions.js";
import { backend } from "./base/backend.js";
import { startDetails } from "./panes/details.js";
import { startHeader } from "./panes/header.js";
import { startHex } from "./panes/hex.js";
import { startKeys } from "./panes/keys.js";
import { startSearch } from "./panes/search.js";
import { startStrip } from "./panes/strip.js";
import { startTree } from "./panes/tree.js";

const GONE =
  "The server has gone, so this page can no longer change. Run binspect again, and open the URL that it prints.";

startHeader();
startTree();
startStrip(startHex());
startDetails();
startSearch();
startKeys();
byId("tree").focus();

for (let version = 0; ; ) {
  const status = await backend.statusAfter(version).catch(() => undefined);
  say(byId("gone"), status ? "" : GONE);
  version = status?.version ?? 0;
  if (status) act(() => takeStatus(status));
  else await new Promise((resolve) => setTimeout(resolve, 1000));
}
