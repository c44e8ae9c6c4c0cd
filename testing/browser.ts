import { spawnSync } from "node:child_process";
import { chromium } from "playwright-core";

const onPath = (program: string) =>
  spawnSync("sh", ["-c", 'command -v "$0"', program], { encoding: "utf8" }).stdout?.trim();

/** Debian's Chromium or one like it, or the program that CHROMIUM names. Tests that need it skip without it. */
export const browserPath = [process.env.CHROMIUM ?? "chromium", "chromium-browser", "google-chrome"]
  .map(onPath)
  .find(Boolean);

const FLAGS = [
  ...["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"],
  ...["--disable-component-update", "--disable-sync", "--no-proxy-server"],
  // It can reach nothing but our server.
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

export const launchBrowser = () => chromium.launch({ executablePath: browserPath, args: FLAGS });
