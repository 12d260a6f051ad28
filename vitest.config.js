import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.{js,ts}"],
    setupFiles: ["test/support/setup.js"],
    maxWorkers: "100%",
    testTimeout: 60_000,
    // The sources are loaded once for each worker, and not again for each file.
    isolate: false,
    coverage: { include: ["src/**", "prototypes/**"] },
  },
});
