import { expect, test } from "vitest";
import { LineEditor } from "./lineEditor";

const [UP, DOWN, LEFT, HOME, DELETE] = ["\x1b[A", "\x1b[B", "\x1b[D", "\x1bOH", "\x1b[3~"];

test.each([
  [`vlue;${LEFT.repeat(4)}a\r`, ["value;"]],
  [`ab\x7f\x7f\x7fc${HOME}${DELETE}d\x1b[15~\r`, ["d"]],
  ["k = kq.1\x17two\r", ["k = two"]],
  [`${UP}${UP}${UP}\r`, ["first;"]],
  [`draft${UP}${DOWN}${DOWN}\r`, ["draft"]],
  ["pasted\r\nlines;\r", ["pasted", "lines;"]],
])("the keys %j", (keys, lines) => {
  expect([...new LineEditor(["first;", "second;"]).feed(keys)]).toEqual(lines.map((entered) => ({ entered })));
});
