import fc from "fast-check";
import { expect, test } from "vitest";
import { edits, samples } from "../../test/support/damage";
import { readAnyChunk, readPlainChunk } from "./chunkReader";

const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(""));
const any = (...texts) => fc.constantFrom(...texts);
const blank = any("", "", " ", "\t ");
const spaced = (...marks) => joined(blank, any(...marks), blank);
const name = fc.oneof(
  { weight: 20, arbitrary: any("q", "MQ.1R1.B1", "k1", "a$b#", "e", "d2", "x_0") },
  any("real", "const", "int", "shared", "exec", "else", "if", "line", "linear", "macro1", "sin", "a.0x1", "a->b"),
);
const numeral = fc.oneof(
  any("0", "5.", ".5", ".", "1e", "1D-3", "2E+2", "0x1p+2", "007", "0.1234567890123456789", "9007199254740993"),
  joined(fc.nat(999_999), any("."), fc.nat(999_999_999)),
);
const { expression } = fc.letrec((tie) => ({
  operand: fc.oneof(
    { maxDepth: 3 },
    numeral,
    name,
    joined(any("", "", "sin", "Sqrt ", "table", "if"), spaced("("), tie("expression"), spaced(")")),
  ),
  expression: joined(
    any("", "", "-", "+", "- "),
    tie("operand"),
    fc.array(joined(spaced(..."+-*/^"), tie("operand")), { maxLength: 2 }).map((rest) => rest.join("")),
  ),
}));
const operator = spaced("=", ":=", ": =");
const array = fc.array(expression, { minLength: 1, maxLength: 3 }).map((items) => `{${items.join(", ")}}`);
const list = fc.array(joined(spaced(","), name, operator, fc.oneof(expression, array)), { maxLength: 3 });
const statement = fc.oneof(
  joined(any("", "", "real ", "REAL CONST ", "const int "), name, operator, expression),
  joined(
    fc.oneof(any(""), joined(name, spaced(":"))),
    name,
    list.map((items) => items.join("")),
  ),
);
const ending = any("", "\n", "\r\n", "!", " ! note\r\n", "// it's /* here\nnext;", " /* ! */\n", " b = 1;\n");
const lines = joined(blank, statement, spaced(";"), ending);

/** What `plain` must hold, by the general reader's arguments. */
function plainOf({ operator, value, text }, deferred = operator === ":=") {
  if (value.kind === "array") return value.items.map((item) => plainOf(item, deferred));
  if (value.kind === "number") return value.value;
  return deferred ? { kind: "deferred", expression: value, text } : value;
}

function isReadAlike(text) {
  const chunk = readPlainChunk(text, 0, false);
  if (!chunk) return false;
  const general = readAnyChunk(text, 0, { q: 1 }, false);
  const [expected] = general.statements;
  const [read] = chunk.statements;
  if (read.kind === "command") {
    expected.plain = expected.arguments.flatMap((argument) => [argument.name.key, plainOf(argument)]);
    chunk.statements = [{ ...read, arguments: read.arguments }];
  }
  expect(chunk, text).toEqual(general);
  return true;
}

test("a plain line is read as the general reader reads it, whole or damaged", () => {
  const numRuns = Number(process.env.MADXW_RUNS ?? 3000);
  let plain = 0;
  const property = fc.property(lines, edits, (line, edit) => {
    plain += Number(isReadAlike(line));
    isReadAlike(edit(line));
  });
  fc.assert(property, { seed: 1, numRuns });
  expect(plain).toBeGreaterThan(numRuns / 4);
});

test("so are the lines of the conformance cases", () => {
  expect(samples.flatMap((sample) => sample.split("\n")).filter(isReadAlike).length).toBeGreaterThan(300);
});
