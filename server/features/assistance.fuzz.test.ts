import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { copyDemo, tempFolder } from "../../test/support/paths";
import { finish } from "../../core/model/interpret";
import { completionsAt } from "./completion/completion";
import { describe } from "./hover/describe";
import { hoverAt } from "./hover/hover";
import { positionHints } from "./inlayHints/positions";
import { valueHints } from "./inlayHints/values";
import { inactiveSpans } from "./semanticTokens/inactive";
import { semanticTokensIn } from "./semanticTokens/semanticTokens";
import { signatureHelpAt } from "./signatureHelp";
import { Workspace } from "./workspace";

const FILES = [
  "fodo/fodo.madx",
  "fodo/elements.madx",
  "transfer-line/line.madx",
  "tracking/tracking.madx",
  "mistakes.madx",
];
const DEBRIS = [
  ...";,:=(){}[]\"'!$#%\n\r\t\0é😀",
  ...[
    "->",
    ":=",
    "/*",
    "*/",
    "{{ x }}",
    "constructor",
    "__proto__",
    "beam%",
    "stop;",
    "endsequence;",
    "table(",
    "exec, ",
  ],
  ...["m(a): macro = {", "if (1 > 2) {", "l(a): line = (l", "s: sequence, l=1;", "makethin;", 'call, file="'],
];
const uriOf = (path) => `file://${path}`;

/** Makes every request that a user could make there, and checks what the protocol demands of the answers. */
function askAt(snapshot, offset) {
  const hover = hoverAt(snapshot, offset, uriOf);
  if (hover) expect(hover.start <= offset && offset <= hover.end).toBe(true);
  signatureHelpAt(snapshot, offset);
  const found = completionsAt(snapshot, offset);
  if (!found) return;
  expect(found.start <= offset && offset <= found.end).toBe(true);
  expect(snapshot.file.text.slice(found.start, found.end)).not.toContain("\n");
  const thing = found.items[offset % found.items.length]?.thing;
  if (thing) describe({ snapshot, scope: snapshot.scopeAt(offset), sites: [], uriOf }, thing);
}

function askOfAll(snapshot) {
  const span = { start: 0, end: snapshot.file.text.length };
  const data = finish(semanticTokensIn(snapshot, span, inactiveSpans(snapshot)));
  expect(data.every((number) => Number.isInteger(number) && number >= 0)).toBe(true);
  for (const { offset } of [...valueHints(snapshot, span), ...positionHints(snapshot, span)])
    expect(offset).toBeLessThanOrEqual(span.end);
}

test("every request is answered at any position of a damaged file, before and after its analysis", async () => {
  const folder = copyDemo();
  const workspace = new Workspace([folder]);
  const damage = fc.tuple(fc.nat(), fc.nat(12), fc.constantFrom("", ...DEBRIS));
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...FILES),
      fc.array(damage, { maxLength: 6 }),
      fc.array(fc.nat(), { minLength: 12, maxLength: 12 }),
      async (name, damages, picks) => {
        const path = join(folder, name);
        let text = readFileSync(path, "utf8");
        const offsets = [...picks];
        for (const [pick, length, debris] of damages) {
          const at = pick % text.length;
          text = text.slice(0, at) + debris + text.slice(at + length);
          offsets.push(at, at + debris.length);
        }
        workspace.setText(path, text);
        for (const snapshot of [await workspace.snapshot(path), await workspace.settled(path)])
          for (const offset of offsets) askAt(snapshot, offset % (text.length + 1));
        askOfAll(await workspace.settled(path));
      },
    ),
    { seed: 4, numRuns: 60 },
  );
});

const chain = (length, link) => Array.from({ length }, (_, index) => link(index)).join("\n");

test.each([
  ["nested brackets", `a = ${"(".repeat(100_000)}b`],
  ["a long sum", `b := ${"a+".repeat(20_000)}a;\nq: quadrupole, k1:=b;\na = 1;`],
  ["a long name", `a${"b".repeat(300_000)} = 1;`],
  ["many attributes", `twiss${", betx=1".repeat(3000)}, `],
  ["a chain of formulas", `${chain(1000, (index) => `a${index + 1} := a${index};`)}\na0 = 1;`],
  ["a chain of classes", `q0: marker;\n${chain(1000, (index) => `q${index + 1}: q${index};`)}`],
  [
    "doubling sequences",
    `s0: sequence, l=1; endsequence;\n${chain(12, (n) => `s${n + 1}: sequence, l=1; s${n}, at=0; s${n}, at=0; endsequence;`)}\nshow, s12;`,
  ],
  ["an empty file", ""],
])("and in %s", async (_, text) => {
  const path = join(tempFolder(), "job.madx");
  const workspace = new Workspace();
  workspace.setText(path, text);
  const snapshot = await workspace.settled(path);
  for (const offset of [0, text.length >> 1, text.length - 6, text.length - 2, text.length])
    askAt(snapshot, Math.max(0, offset));
  askOfAll(snapshot);
});
