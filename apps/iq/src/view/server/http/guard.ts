import { timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { Refusal } from "./refusal.js";

/** Any port will do, since `ssh -L` may forward another. A page that points its own name at us sends that name. */
const LOOPBACK = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/i;
const LONGEST_URL = 1024;

const POLICY = [
  "default-src 'none'",
  ...["script", "style", "font", "img", "connect"].map((kind) => `${kind}-src 'self'`),
  "media-src blob:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
];

/** Every answer has these. */
export const SAFETY_HEADERS = {
  "content-security-policy": POLICY.join("; "),
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "no-referrer",
  "x-content-type-options": "nosniff",
  "cache-control": "no-store",
};

function isSame(given: string, secret: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(secret)];
  return a.length === b.length && timingSafeEqual(a, b);
}

/** Checks a request for `/token/name?query`, and gives its parts. The name is only ever looked up in a table. */
export function admit({ method, url = "", headers }: IncomingMessage, token: string) {
  if (!LOOPBACK.test(headers.host ?? "")) throw new Refusal(403, "Use 127.0.0.1 or localhost to reach the viewer.");
  if (url.length > LONGEST_URL) throw new Refusal(414, "The URL is too long.");
  const [, given = "", name, query] = /^\/([^/?]*)(?:\/([^?]*))?(?:\?(.*))?$/.exec(url) ?? [];
  if (!isSame(given, token))
    throw new Refusal(403, "Open the whole URL that iq view printed. It changes with each run.");
  if (headers["transfer-encoding"] || Number(headers["content-length"] ?? 0) > 0) {
    throw new Refusal(413, "A request may have no body.");
  }
  if (method !== "GET") throw new Refusal(405, "The viewer answers only GET.");
  return { name, query: new URLSearchParams(query) };
}
