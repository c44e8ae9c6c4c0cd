import { basename, extname } from "node:path";
import { type Action, action, countIn, fileRoutes, Refusal, type Route, type Routes } from "@bin/app-kit/server";
import { QUESTIONS } from "../tree/answers.js";
import type { Edit } from "../tree/messages.js";
import type { Live } from "./live.js";

/** Room for the paths of thousands of open rows, or for a long value. */
const MOST_BYTES = 2 ** 22;

const isEdit = (edit: Partial<Edit> | null) => typeof edit?.path === "string" && typeof edit.json === "string";

/** `a.png` becomes `a.edited.png`, so that saving it does not offer to replace the input. */
const editedName = (path: string) => `${basename(path, extname(path))}.edited${extname(path)}`;

export function routesFor(live: Live): Routes {
  const questions = QUESTIONS.map((name): [string, Action] => [
    name,
    action(
      async (exchange, args) => exchange.json({ answer: await (await live.reader()).call("ask", name, args) }),
      MOST_BYTES,
    ),
  ]);
  const others: Record<string, Route | Action> = {
    async status(exchange) {
      await exchange.json(await live.statusAfter(countIn(exchange.query, "after", 0, 2 ** 53), exchange.signal));
    },
    edit: action(async (exchange, { edits }) => {
      if (!Array.isArray(edits) || !edits.every(isEdit)) throw new Refusal(400, "Each edit needs a path and its JSON.");
      await live.edit(edits);
      await exchange.json({ answer: live.status });
    }, MOST_BYTES),
    async download(exchange) {
      if (live.status.misfit) throw new Refusal(409, live.status.misfit.message);
      const bytes = await (await live.reader()).call("bytes");
      exchange.beginDownload(editedName(live.input.name), bytes.length);
      await exchange.write(bytes);
    },
  };
  return new Map<string, Route | Action>([
    ...fileRoutes(new URL("./view/", import.meta.url)),
    ...questions,
    ...Object.entries(others),
  ]);
}
