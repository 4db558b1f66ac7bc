import { runTests } from "../vitest";

export function task(args: string[]): Promise<void> {
  return runTests(["cluster"], args);
}
