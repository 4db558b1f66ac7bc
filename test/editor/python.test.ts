import { expect, test } from "vitest";
import { useVscode } from "../support/vscode";

const START = "from cpymad.madx import Madx\nmadx = Madx()\nmadx.input('kf = 0.25;')\n";
const LAST = "madx.input('q: quadrupole, k1=2*kf, tlit=1;')\n";
const cells = [START, LAST].map((source) => ({ cell_type: "code", source: [source], metadata: {}, outputs: [] }));
const code = useVscode({
  files: {
    "job.py": START + LAST,
    "job.ipynb": JSON.stringify({
      cells,
      metadata: { language_info: { name: "python" } },
      nbformat: 4,
      nbformat_minor: 2,
    }),
  },
});

test.each([
  ["job.py", 3],
  ["job.ipynb", 0],
])("the strings of %s have diagnostics, hover, completion and definitions", async (file, line) => {
  const ask = () =>
    code.evaluate(
      async (vscode, path, line) => {
        const whole = vscode.Uri.file(path);
        const { uri } = line
          ? await vscode.workspace.openTextDocument(whole)
          : (await vscode.workspace.openNotebookDocument(whole)).cellAt(1).document;
        const at = (what, column) =>
          vscode.commands.executeCommand(`vscode.execute${what}Provider`, uri, new vscode.Position(line, column));
        const labels = async (column) =>
          (await at("CompletionItem", column)).items.map(({ label }) => label.label ?? label);
        return {
          problems: vscode.languages
            .getDiagnostics(uri)
            .map(({ range: { start }, code }) => [start.line, start.character, code]),
          hover: (await at("Hover", 33))[0]?.contents[0].value ?? "",
          offers: [(await labels(37)).includes("tilt"), (await labels(2)).includes("makethin")],
          definedOn: (await at("Definition", 33)).map(({ range }) => range.start.line),
        };
      },
      code.path(file),
      line,
    );
  await expect.poll(ask).toEqual({
    problems: [[line, 36, "unknown-attribute"]],
    hover: expect.stringContaining("0.25"),
    offers: [true, false],
    definedOn: [2],
  });
});
