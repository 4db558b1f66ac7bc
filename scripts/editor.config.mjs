// For the manual's pictures and the benchmarks that need a real VS Code. They use the editor tests' harness, but are no tests.
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/editor/*.{timing,pictures}.ts"],
    globalSetup: ["test/support/scratchSetup.ts", "test/support/vscode/globalSetup.ts"],
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
