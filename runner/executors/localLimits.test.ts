import { expect, test } from "vitest";
import { defaultProcessCount } from "./localLimits";

const GIB = 2 ** 30;

test.each([
  ["a login node", 0.3, 64, 200, 8],
  ["a laptop", 0.3, 4, 8, 4],
  ["a large job", 2, 64, 10, 3],
  ["a full memory", 0.3, 64, 0.1, 1],
])("the number of processes suits %s", (_, process, cores, free, expected) => {
  expect(defaultProcessCount(process * GIB, { cores, freeBytes: free * GIB })).toBe(expected);
});
