import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{packages,apps,testing}/**/*.test.ts"],
    exclude: ["**/node_modules/**", "testing/installs/**"],
    setupFiles: ["testing/seed.ts"],
    testTimeout: 60_000,
    // By default one core is left idle, which on two cores is half of them.
    maxWorkers: "100%",
    // Other packages are tested as built, the way users get them.
    server: { deps: { external: [/\/packages\/[^/]+\/dist\//] } },
  },
});
