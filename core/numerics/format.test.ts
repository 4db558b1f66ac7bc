import { expect, test } from "vitest";
import { formatNumber } from "./format";

test.each([
  [0.1 + 0.2, 10, "0.3"],
  [-0, 7, "0"],
  [62.3100004, 7, "62.31"],
  [0.00001234567, 3, "1.23e-5"],
  [1.15e11, 7, "1.15e11"],
  [123456789, 4, "123456789"],
  [1700000000123, 7, "1700000000123"],
  [6.02214076e23, 4, "6.022e23"],
  [-Infinity, 7, "-inf"],
  [NaN, 7, "nan"],
])("%d with %d digits is %s", (value, digits, text) => expect(formatNumber(value, digits)).toBe(text));
