import { expect, test } from "vitest";
import { jsonEncoder } from "./jsonEncoder";

test("a large message is written as JSON.stringify writes it", async () => {
  const many = (item) => Array.from({ length: 9000 }, (_, index) => item(index));
  const nested = [{ name: "β\n", children: many((line) => ({ line, left: undefined })) }, undefined, many(Number)];
  const message = { id: 1, error: undefined, result: [...many(String), ...nested, null], empty: [] };
  expect(String(await jsonEncoder.encode(message))).toBe(JSON.stringify(message));
});
