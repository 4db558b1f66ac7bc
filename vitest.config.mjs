import { defineConfig } from "vitest/config";
import { withDirectImports } from "./scripts/directImports.mts";

const directImports = {
  name: "direct-imports",
  enforce: "pre",
  transform: (source, path) => (/\.tsx?$/.test(path) ? { code: withDirectImports(source, path), map: null } : null),
};

const project = (name, include, options) => ({
  plugins: [directImports],
  test: {
    name,
    include,
    setupFiles: "runner/files/install.ts",
    testTimeout: 120_000,
    hookTimeout: 300_000,
    ...options,
  },
});

export default defineConfig({
  test: {
    globalSetup: "test/support/scratchSetup.ts",
    // The default leaves one core idle, which on two cores doubles the time.
    maxWorkers: "100%",
    projects: [
      project(
        "unit",
        [
          "{client,webviews,cli,server,protocol,runner,core,grammars,syntaxes,scripts}/**/*.test.{ts,tsx}",
          "test/conformance/*.test.ts",
        ],
        { isolate: false },
      ),
      project("integration", ["test/{browser,cli,protocol,madx,released}/**/*.test.ts"], { isolate: false }),
      project("editor", ["test/editor/**/*.test.ts"], {
        fileParallelism: false,
        globalSetup: "test/support/vscode/globalSetup.ts",
        expect: { poll: { timeout: 60_000, interval: 100 } },
      }),
      project("windows", ["test/windows/**/*.test.ts"], { globalSetup: "test/support/windows/globalSetup.ts" }),
      project("cluster", ["test/cluster/**/*.test.ts"], {
        globalSetup: "test/support/slurm.ts",
        expect: { poll: { timeout: 60_000, interval: 200 } },
      }),
      project("corpus", ["test/corpus/**/*.test.ts"]),
    ],
  },
});
