import { byId, say } from "@bin/app-kit/dom";
import { formatBytes } from "../../../cli/wording.js";
import type { ExportPlan } from "../../protocol/messages.js";
import { unbroken } from "../base/dom.js";
import { Latest } from "../base/latest.js";
import { askJson, urlOf } from "../base/server.js";
import { type State, state, update, watch } from "../base/state.js";
import { bindChoice } from "./choices.js";

const FORMATS: Record<State["format"], string> = {
  cf32: "cf32, GNU Radio",
  cs16: "cs16, 16-bit",
  cs8: "cs8, HackRF",
  cu8: "cu8, rtl_433",
  wav: "WAV, 16-bit",
  sigmf: "SigMF, cf32",
};

export function showExport(): void {
  bindChoice("format", FORMATS);
  const [download, command, note, copy] = [
    byId<HTMLAnchorElement>("download"),
    byId("command"),
    byId("export-note"),
    byId("copy"),
  ];
  const latest = new Latest("Preparing the export", (message) => {
    note.textContent = message;
    download.hidden = copy.hidden = command.hidden = true;
  });

  const normalize = byId<HTMLInputElement>("normalize");
  normalize.addEventListener("change", () => update({ normalizes: normalize.checked }));

  watch(["selection", "format", "normalizes", "tab"], () => {
    const { selection, format, normalizes, tab } = state;
    normalize.checked = normalizes;
    if (!selection || tab !== "export") return latest.stop();
    const query = { ...selection, format, ...(normalizes && { normalize: 1 }) };
    latest.run(async (signal) => {
      const plan = await askJson<ExportPlan>("plan", query, signal);
      // The link and the command change together, so that they always agree.
      Object.assign(download, { href: urlOf("export", query), download: plan.fileName, title: plan.fileName });
      say(download, `Download ${formatBytes(plan.bytes)}`);
      command.replaceChildren(...unbroken(plan.command ?? "", /(?:--\S+ )?\S+/));
      command.hidden = !plan.command;
      say(copy, plan.command ? "Copy" : undefined);
      const about = plan.command ? "This command gives the same samples." : `It is saved as ${plan.fileName}.`;
      note.textContent = [about, ...plan.remarks].join(" ");
    });
  });

  copy.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(command.textContent);
      copy.textContent = "Copied";
    } catch {
      // The browser has refused, and the user can copy it by hand.
      getSelection()?.selectAllChildren(command);
    }
  });
}
