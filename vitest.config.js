import { readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { HANG_MS } from "./testing/hang.ts";
import { sized } from "./testing/size.ts";

/** Each has its own processes. Kernels' memory sets off many full garbage collections, and a small heap makes those cheap. */
const FOLDERS = [
  "testing",
  "apps",
  ...readdirSync(new URL("packages", import.meta.url)).map((name) => `packages/${name}`),
];
/** For a file that replaces modules, as `vi.mock` does. The others share a process, and load each source once. */
const ISOLATED = "{packages,apps,testing}/**/*.isolated.test.ts";

export default defineConfig({
  test: {
    projects: [
      ...FOLDERS.map((folder) => ({
        extends: true,
        test: { name: folder, include: [`${folder}/**/*.test.ts`], exclude: [ISOLATED], isolate: false },
      })),
      { extends: true, test: { name: "isolated", include: [ISOLATED] } },
    ],
    exclude: ["**/node_modules/**", "testing/installs/**"],
    tags: [
      {
        name: "full",
        description: "Runs only with FULL=1: slow, and like a test that always runs.",
        skip: sized(true, false),
      },
    ],
    setupFiles: ["testing/seed.ts", "testing/forget-pipes.ts"],
    testTimeout: HANG_MS,
    hookTimeout: HANG_MS,
    restoreMocks: true,
    unstubEnvs: true,
    unstubGlobals: true,
    // With this set, each Node that starts first parses every root certificate. No test uses TLS.
    env: { NODE_EXTRA_CA_CERTS: "" },
    // Many tests wait for another process or a timer, so one file for each core would leave them partly idle.
    maxWorkers: availableParallelism() + 1,
    // Other packages are tested as built, the way users get them.
    server: { deps: { external: [/\/packages\/[^/]+\/dist\//] } },
  },
});
