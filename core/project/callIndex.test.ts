import { expect, test } from "vitest";
import { stepsIn } from "./callIndex";

test.each([
  ["quoted and bare names", 'CALL, FILE="A.str";\ncall file=Sub/B.str;\n', ["A.str", "sub/b.str"]],
  ["a statement on several lines", 'a = 1;\ncall, ! optics\n  file =\n "a";\n', ["a"]],
  ["line comments", '! call, file="a";\nb = 1; // call, file="b";\ncall, file="c";\n', ["c"]],
  ["block comments", 'a = 1; /* old;\nb = 2;\ncall, file="a";\ncall, file="b"; */\ncall, file="c";\n', ["c"]],
  ["a string", "print, text=\"call, file='a'\";\n", []],
  ["branches", 'if (a ==\n 1) { x = 1;\n y = 2;\n call, file="a"; }\nelse { call, file="b"; }\n', ["a", "b"]],
  ["a branch that starts at a brace", 'if (a == 1) {\n x = 1;\n} else {\n call, file="b";\n}\n', ["b"]],
  ["a macro", 'm(x): macro = {\n a = 1;\n call, file="a";\n};\n', ["a"]],
  ["a template value", 'call, file="%(folder)s/k.str";\n', ["optics/k.str"]],
  ["CHDIR and SYSTEM", 'system, "ln -s a b";\nchdir, dir="b";\n', ["ln -s a b", "b"]],
])("the search for calls reads %s as the parser does", (_, text, expected) => {
  expect(stepsIn(text, { folder: "optics" }).map((step) => step.text)).toEqual(expected);
});
