import { byId, say } from "@bin/app-kit/dom";
import type { PAGE_FLAGS } from "../../protocol/messages.js";

const GONE =
  "The server has gone, so the view can no longer change. Run iq view again, and open the URL that it prints.";
const REPLACED = "iq view has been started again, with another URL. Open the one that it printed.";

/** Fires `gone`, and then `back` if the server answers again, as it does when a tunnel is restored. */
export const connection = new EventTarget();
export let isGone = false;

function setGone(message: string | undefined): void {
  const wasGone = isGone;
  isGone = message !== undefined;
  if (isGone || wasGone) say(byId("banner"), message);
  if (wasGone !== isGone) connection.dispatchEvent(new Event(isGone ? "gone" : "back"));
}

export type Query = Readonly<Record<string, string | number>>;

export type Flags = Partial<Readonly<Record<(typeof PAGE_FLAGS)[number], string>>>;

/** What the user has typed in place of the command line's flags. Every request carries them. */
export let flags: Flags = {};

export function useFlags(given: Flags): void {
  flags = Object.fromEntries(Object.entries(given).filter(([, text]) => text));
}

export const urlOf = (name: string, query: Query): string =>
  `${name}?${new URLSearchParams(Object.entries({ ...flags, ...query }).map(([key, value]) => [key, String(value)]))}`;

/** A refusal rejects with the server's own words. */
async function answerTo(url: string, request: RequestInit): Promise<Response> {
  const response = await fetch(url, request).catch(() => undefined);
  request.signal?.throwIfAborted();
  setGone(!response ? GONE : response.status === 403 ? REPLACED : undefined);
  if (!response || isGone) throw new Error("The server has gone.");
  if (!response.ok) throw new Error(await response.text());
  return response;
}

export const ask = (name: string, query: Query, signal?: AbortSignal): Promise<Response> =>
  answerTo(urlOf(name, query), { signal });

/** Asks for a change. */
export const send = (name: string, body: object): Promise<Response> =>
  answerTo(name, { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) });

export const askJson = async <Answer>(name: string, query: Query = {}, signal?: AbortSignal): Promise<Answer> =>
  (await ask(name, query, signal)).json();
