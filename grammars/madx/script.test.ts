import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { edits, scripts } from "../../test/support/damage";
import { isUnfinished, parseExpression, parseScript, problemsOf } from "./script";
import { commentsOf, statementAt, statementsOf } from "./walk";

const kinds = (text) =>
  [...statementsOf(parseScript(text))].map(({ statement }) => statement.kind + (statement.isBroken ? "!" : ""));
const problems = (text, values) =>
  problemsOf(parseScript(text, undefined, values)).map(({ code, start, end }) => `${code} ${text.slice(start, end)}`);
const first = (text, values) => parseScript(text, undefined, values).chunks[0].statements[0];

function bracketed(node) {
  if (node.kind === "binary") return `(${bracketed(node.left)}${node.operator}${bracketed(node.right)})`;
  if (node.kind === "negation") return `(-${bracketed(node.operand)})`;
  if (node.kind === "call") return `${node.callee.key}[${bracketed(node.argument)}]`;
  if (node.kind === "lookup") return `${node.callee.key}[${node.words.map(({ key }) => key).join(" ")}]`;
  if (node.kind === "malformed") return `?${node.reading ? bracketed(node.reading) : ""}`;
  return node.kind === "attribute" ? `${node.owner.key}:${node.attribute.key}` : (node.key ?? String(node.value));
}

test.each([
  ["1+2*3^2", "(1+(2*(3^2)))"],
  ["2^3^2", "((2^3)^2)"],
  ["-a^2*b+c", "((-((a^2)*b))+c)"],
  ["SQRT(Q->K1)/1D-1", "(sqrt[q:k1]/0.1)"],
  ["beam%s->energy", "beam%s:energy"],
  ["table(twiss, q[2], betx)", "table[twiss q[2] betx]"],
  ["0x1.8p+1*1e", "(3*1)"],
  ["(10^-3)", "?((0^10)-3)"],
  ["(2 x)", "?2"],
  ["2*-3", "?"],
])("%s is read as %s", (text, tree) => expect(bracketed(parseExpression(text))).toBe(tree));

test("statements are told apart by their first words", () => {
  const text =
    "real const a = 1; q: quadrupole, l=1;\nq, k1:=a;\nc(x): line=(2*x, &\n-q);\nm(n): macro = { if (n > 0) { exec, m($n); } else { stop; } };\nwhile (a < 0) { }\n";
  expect(kinds(text)).toEqual([
    "assignment",
    "command",
    "command",
    "line",
    "macro",
    "if",
    "exec",
    "else",
    "command",
    "while",
  ]);
  expect(problems(text)).toEqual([]);
});

test("arguments keep their names, operators and text", () => {
  const { arguments: list } = first('constraint, range=#s/q[2] betx:<20, -chrom, knl={0,,k}, file="a;b", expr=y=4;');
  expect(
    list.map(({ name, negated, operator, text, value }) => [name.key, negated, operator, text, value.kind]),
  ).toEqual([
    ["range", false, "=", "#s/q[2]", "malformed"],
    ["betx", false, ":<", "20", "number"],
    ["chrom", true, "", "-chrom", "negation"],
    ["knl", false, "=", "{0,,k}", "array"],
    ["file", false, "=", '"a;b"', "string"],
    ["expr", false, "=", "y=4", "comparison"],
  ]);
  expect(list[3].value.items.map(({ text }) => text)).toEqual(["0", "", "k"]);
});

test("offsets lead through comments and line ends to the source", () => {
  const text = "x = 0;\r\na = 1 + ! one\r\n  /* two */ kq\r\n f;\r\n";
  const { statement, base } = statementAt(parseScript(text), text.indexOf("kq"));
  expect(statement.value.right.key).toBe("kqf");
  expect(text.slice(base + statement.value.right.start, base + statement.value.right.end)).toBe("kq\r\n f");
  expect([...commentsOf(parseScript(text))].map(({ start, end }) => text.slice(start, end))).toEqual([
    "! one",
    "/* two */",
  ]);
});

describe("one mistake gives one message, at its cause, and the statements around it survive", () => {
  test.each([
    ["a = 1\nb = 2;\nc = 3;\n", "missing-semicolon 1", ["assignment!", "assignment!", "assignment"]],
    ["a = \nb = 2;\n", "illegal-expression =", ["assignment!", "assignment!"]],
    ["q: quadrupole, l=1,\nd: drift, l=2;\n", "missing-semicolon ,", ["command!", "command!"]],
    ["c: line=(a, b)\nbeam;\n", "missing-semicolon )", ["line!", "command!"]],
    [
      "a = 1 if (a > 0) { b = 2; }\nc = 3;\n",
      "missing-semicolon 1",
      ["assignment!", "if!", "assignment", "assignment"],
    ],
    ["m: multipole, knl={0, 1;\nb = 2;\n", "unbalanced-brace {", ["command!", "assignment"]],
    ["a = 2 *} 3;\nb = 2;\n", "unbalanced-brace }", ["assignment!", "assignment"]],
    ["a = /* note\nb = 2;\n", "unclosed-comment /*", ["assignment!"]],
    ["d: drift;, l=1;\n", "unreadable-statement ,", ["command", "assignment!"]],
    ["a = (1 + 2;\nb = 2;\n", "illegal-expression (", ["assignment!", "assignment"]],
    ["a = pow(2, 3);\n", "illegal-expression pow", ["assignment!"]],
    ["if (a > 0 && b > 0 && c > 0) { }\n", "illegal-condition &&", ["if!"]],
    ["if (a != 0) { b = 1; }\nc = 2;\n", "illegal-condition !=", ["if!", "assignment", "assignment"]],
    ["elif (a > 0) { b = 1; }\n", "unreadable-statement elif", ["if!", "assignment"]],
    ["m: macor = { a = 1; };\n", "unreadable-statement macor", ["macro!", "assignment"]],
    ['print, text="Note: line 3";\n', "mistaken-for-line line", ["command!"]],
    ["/* it's */ a = 1;\n", "unclosed-comment */", []],
    ["/* a */ b = 1; ! c\nd = 2;\n", "unseen-comment !", ["assignment", "assignment!"]],
    ["\tif (a > 0) { b = 1; }\n", "dropped-last-line }", ["if", "assignment"]],
  ])("%j", (text, problem, expected) => {
    expect(problems(text)).toEqual([problem]);
    expect(kinds(text)).toEqual(expected);
  });

  test("of nested blocks, the one that closes out of line is blamed", () => {
    const text = "while (a < 1) {\n  if (b > 0) {\n    c = 1;\n  a = 1;\n}\n";
    expect(problemsOf(parseScript(text)).map(({ start }) => start)).toEqual([text.indexOf("{\n    c")]);
  });

  test("each of 5,000 damaged statements is reported", () => {
    const damaged = ["a = 1", "b = (2;", "m: multipole, knl={1;", 'print, text="x;', "c = 2 ** 3;"];
    const text = Array.from({ length: 5000 }, (_, index) => damaged[index % damaged.length]).join("\n");
    expect(problemsOf(parseScript(text))).toHaveLength(5000);
  });
});

describe("template placeholders", () => {
  test.each(["%(k)s", "%K", "%K%", "${k}", "{{ k }}", "{k}"])(
    "%s is no syntax error, and takes its value",
    (placeholder) => {
      const text = `a = 2 * ${placeholder};\nq${placeholder}: marker;\n${placeholder}\nb = 1;\n`;
      expect(problems(text)).toEqual([]);
      expect(kinds(text)).toEqual(["assignment", "command", "placeholder", "assignment"]);
      expect(first(text, { k: 7, K: 7 }).text).toBe("2 * 7");
    },
  );

  test("MAD-X's own uses of the same marks are left alone", () => {
    expect(first("a = beam%lhcb1->energy;").value.kind).toBe("attribute");
    expect(first("m: multipole, knl:={k};").arguments[0].value.kind).toBe("array");
    expect(first('printf, text="%g %d";').arguments[0].value.value).toBe("%g %d");
  });
});

test.each([
  ["a = 1;", false],
  ["if (a > 0) { b = 1; }", false],
  ["! note", false],
  ["a = 1", true],
  ["if (a > 0) {\nb = 1;", true],
  ["a = 1; /* note", true],
])("MAD-X waits for more after %j: %s", (text, waits) => expect(isUnfinished(text)).toBe(waits));

test("after any edits, reading again what changed gives the same script as reading all", () => {
  const property = fc.property(scripts, fc.array(edits, { maxLength: 6 }), (text, changes) => {
    let script = parseScript(text);
    for (const change of changes) {
      script = parseScript((text = change(text)), script);
      expect(script).toEqual(parseScript(text));
      for (const { start, end } of problemsOf(script))
        expect(0 <= start && start <= end && end <= text.length).toBe(true);
    }
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.MADXW_RUNS ?? 300) });
});

test("an edit leaves the other chunks untouched", () => {
  const before = parseScript("a = 1;\nb = 2;\nc = 3;\nd = 4;\n");
  const after = parseScript("a = 1;\nb = 2;\nc = 33;\nd = 4;\n", before);
  expect(after.chunks.map((chunk, index) => chunk === before.chunks[index])).toEqual([true, true, false, true]);
});

test.each([
  ["a = 1\nb = 2;", true],
  ["a = b**2;", true],
  ["a = b*-2;", true],
  ["a = pow(sin(b), 2);", true],
  ["a += 2;", true],
  ["const real a = 1;", true],
  ["if (a = 1) { }", true],
  ["if ((a > 1) && (b > 1)) { }", true],
  ["a = 2 \u2212 1;", true],
  ["a = b**2**3;", false],
  ["a = b^-2^3;", false],
  ["a = b--2;", false],
  ["a = b & c;", false],
  ["k = a + b) * 10;", false],
  ["a = 1,5;", false],
  ["betx=6.8, alfx=0.3;", false],
  ["QX' := 1.5;\n", false],
  ["QX\u2019 := 1.5;\n", false],
  ["real int a = 1;", false],
  ["if (a) { }", false],
  ["if (a > 0) b = 1;", false],
  ["a = 1; }", false],
  ["# note\na = 1;", false],
])("the fix of %j is the only possible one: %s", (text, isSafe) => {
  expect(problemsOf(parseScript(text))[0].quickFix.isSafe ?? false).toBe(isSafe);
});
