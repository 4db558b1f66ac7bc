import { existsSync } from "node:fs";
import { corpus } from "../../test/support/paths";
import { runTests } from "../vitest";

export function task(args: string[]): Promise<void> {
  if (!existsSync(corpus)) throw new Error(`The corpus is not at ${corpus}: see docs/contributing.md.`);
  return runTests(["corpus"], args);
}
