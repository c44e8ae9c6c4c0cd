import { defineConfig } from "vitest/config";

// Apart from `npm test`, because these tests need the registry and take minutes.
export default defineConfig({
  test: { include: ["testing/installs/*.test.ts"], testTimeout: 400_000, hookTimeout: 400_000, maxConcurrency: 3 },
});
