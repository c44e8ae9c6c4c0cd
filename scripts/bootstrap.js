// Installs and builds the workspace with nothing but Node and npm. It has no dependencies, since it fetches them.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

const { packageManager } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

/**
 * Runs the pinned pnpm in the workspace's root.
 * @param {string[]} args
 * @param {import("node:child_process").StdioOptions} stdio
 */
export function pnpm(args, stdio) {
  return spawnSync("npx", ["-y", packageManager, ...args], {
    cwd: root,
    stdio,
    shell: process.platform === "win32",
    env: { ...process.env, TURBO_TELEMETRY_DISABLED: "1" },
  });
}

/**
 * @param {string} folder
 * @returns {string[]}
 */
function sources(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (/^(node_modules|dist|\..*)$|\.test\.ts$/.test(entry.name)) return [];
    const path = join(folder, entry.name);
    return entry.isDirectory() ? sources(path) : [path];
  });
}

/**
 * Runs a pnpm command unless `files` are as they were when it last succeeded. Its output shows only on failure, and
 * only on stderr: stdin and stdout belong to the user's pipeline.
 * @param {string} name
 * @param {string[]} files
 * @param {string[]} args
 * @param {boolean} stale
 */
function step(name, files, args, stale) {
  const hash = createHash("sha256");
  for (const file of files) hash.update(file).update(readFileSync(file));
  const digest = hash.digest("hex");
  const stamp = join(root, "node_modules", `.${name}-stamp`);
  if (!stale && existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;

  if (process.stderr.isTTY) console.error(`Setting up: ${name} ...`);
  const result = pnpm(args, ["ignore", "pipe", "pipe"]);
  if (result.status !== 0) {
    console.error(`${result.stdout ?? ""}${result.stderr ?? ""}${result.error?.message ?? ""}\nThe ${name} failed.`);
    process.exit(1);
  }
  writeFileSync(stamp, digest);
}

export function bootstrap() {
  const files = [
    ...["package.json", "pnpm-lock.yaml", "tsconfig.base.json"].map((name) => join(root, name)),
    ...sources(join(root, "packages")),
    ...sources(join(root, "apps")),
  ];
  const manifests = files.filter((file) => /(package\.json|pnpm-lock\.yaml)$/.test(file));
  const built = ["packages/core", "packages/stream", "apps/iq"].every((path) => existsSync(join(root, path, "dist")));
  step("install", manifests, ["install", "--frozen-lockfile", "--config.confirmModulesPurge=false"], false);
  step("build", files, ["exec", "turbo", "run", "build"], !built);
}
