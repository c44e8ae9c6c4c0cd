// Serves the installed libraries on loopback, unbundled, and has headless Chromium run the smoke suite.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";

const POLICY =
  "default-src 'self'; script-src 'self' 'nonce-map' 'wasm-unsafe-eval'; img-src 'none'; report-uri /report";
const PATIENCE_MS = 120_000;
/** Without these a page has no SharedArrayBuffer. */
const ISOLATION = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };
const FLAGS = [
  ...["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"],
  ...["--disable-component-update", "--disable-sync", "--no-proxy-server"],
  // It can reach nothing but our server.
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
];

function pageFor(folder) {
  const imports = {};
  for (const name of ["@bin/core", "@bin/stream", "@bin/dsp", "@bin/adsb"]) {
    const { exports } = JSON.parse(readFileSync(join(folder, "node_modules", name, "package.json"), "utf8"));
    for (const [entry, files] of Object.entries(exports)) {
      imports[name + entry.slice(1)] = `/node_modules/${name}/${files.default.slice(2)}`;
    }
  }
  return `<!doctype html>
<script type="importmap" nonce="map">${JSON.stringify({ imports })}</script>
<script type="module" src="/in-page.js"></script>`;
}

/** Resolves to the suite's outcome, with `evalReports`: how often the browser reported that eval was refused. */
export async function runInBrowser(browser, folder, { csp, modes }) {
  let outcome;
  const blocked = [];
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, "http://127.0.0.1");
    const send = (type, body) => {
      response.writeHead(200, {
        "content-type": type,
        ...ISOLATION,
        ...(csp && { "content-security-policy": POLICY }),
      });
      response.end(body);
    };
    try {
      if (pathname === "/") return send("text/html", pageFor(folder));
      if (pathname === "/outcome") outcome = JSON.parse(await text(request));
      else if (pathname === "/report") blocked.push(JSON.parse(await text(request))["csp-report"]["blocked-uri"]);
      else return send("text/javascript", readFileSync(join(folder, pathname)));
      send("text/plain", "");
    } catch {
      response.writeHead(404).end();
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  const url = `http://127.0.0.1:${server.address().port}/?modes=${modes}`;
  const profile = `--user-data-dir=${mkdtempSync(join(folder, "profile-"))}`;
  const child = spawn(browser, [...FLAGS, profile, url], { stdio: "ignore" });
  const exited = once(child, "exit");
  try {
    const deadline = Date.now() + PATIENCE_MS;
    while (!outcome || (csp && !blocked.some((uri) => uri.endsWith("/last.png")))) {
      if (child.exitCode !== null || Date.now() > deadline) throw new Error("the page did not finish");
      await setTimeout(100);
    }
  } finally {
    child.kill();
    await exited;
    server.closeAllConnections();
    server.close();
  }
  return { ...outcome, evalReports: blocked.filter((uri) => uri === "eval").length };
}
