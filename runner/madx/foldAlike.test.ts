import { expect, test } from "vitest";
import { foldAlike } from "./foldAlike";

const many = (count, words, file = "a.seq", severity = "warning") =>
  Array.from({ length: count }, (_, index) => ({
    severity,
    text: `${words}: m${index}`,
    place: { file, line: index + 1 },
    certain: true,
    count: 1,
  }));

test("a flood of one warning in one file becomes one entry, and nothing else is folded", () => {
  const rest = [...many(10, "ignored", "b.seq"), ...many(2, "unknown"), ...many(11, "ignored", "a.seq", "error")];
  expect(foldAlike([...many(11, "ignored"), ...rest]).map(({ text }) => text)).toEqual([
    "ignored: m0 (and 10 more like this, in the log)",
    ...rest.map(({ text }) => text),
  ]);
});
