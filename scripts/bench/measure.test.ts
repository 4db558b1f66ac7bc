import { expect, test } from "vitest";
import { measureProcess, median, p95 } from "./measure";
import { formatRows } from "./report";

test("percentiles go by rank", () => {
  const values = Array.from({ length: 100 }, (_, index) => 100 - index);
  expect([median(values), p95(values), median([10, 9, 200])]).toEqual([50, 95, 10]);
});

test("a process's peak memory holds what it filled, and a failed process is no measurement", () => {
  const node = (code) => measureProcess([process.execPath, "-e", code], { runs: 1 });
  expect(node("Buffer.alloc(200 * 2 ** 20, 1)").peakMiB - node("").peakMiB).toBeCloseTo(200, -2);
  expect(() => node("process.exit(3)")).toThrow("ended with 3");
});

test("a row says whether its ratio meets the target", () => {
  const row = (value) => ({ measure: "check", unit: "s", value, reference: { name: "T", value: 2 }, target: 0.5 });
  const [, , met, missed, unmeasured] = formatRows([row(0.9), row(1.1), row(NaN)]).split("\n");
  expect(met).toMatch(/900 ms.*T: 2 s.*0\.45.*met/);
  expect(missed).toMatch(/0\.55.*MISSED/);
  expect(unmeasured).toContain("MISSED");
});
