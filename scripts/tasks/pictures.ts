import { runTests } from "../vitest";

/** Takes the pictures of the README and the manual in a real VS Code. */
export function task(): Promise<void> {
  return runTests([], ["--config=scripts/editor.config.mjs", "--no-file-parallelism", ".pictures"]);
}
