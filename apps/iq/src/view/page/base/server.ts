import { byId, say } from "./dom.js";

const GONE =
  "The server has gone, so the view can no longer change. Run iq view again, and open the URL that it prints.";
const REPLACED = "iq view has been started again, with another URL. Open the one that it printed.";

/** Fires `back` when the server answers again, as it does when a tunnel is restored. */
export const connection = new EventTarget();
let isGone = false;

function setGone(message: string | undefined): void {
  const wasGone = isGone;
  isGone = message !== undefined;
  if (isGone || wasGone) say(byId("banner"), message);
  if (wasGone && !isGone) connection.dispatchEvent(new Event("back"));
}

export type Query = Readonly<Record<string, string | number>>;

export const urlOf = (name: string, query: Query): string =>
  `${name}?${new URLSearchParams(Object.entries(query).map(([key, value]) => [key, String(value)]))}`;

/** A refusal rejects with the server's own words. */
export async function ask(name: string, query: Query, signal?: AbortSignal): Promise<Response> {
  const response = await fetch(urlOf(name, query), { signal }).catch(() => undefined);
  signal?.throwIfAborted();
  setGone(!response ? GONE : response.status === 403 ? REPLACED : undefined);
  if (!response || isGone) throw new Error("The server has gone.");
  if (!response.ok) throw new Error(await response.text());
  return response;
}

export const askJson = async <Answer>(name: string, query: Query = {}, signal?: AbortSignal): Promise<Answer> =>
  (await ask(name, query, signal)).json();
