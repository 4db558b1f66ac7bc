import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import snippets from "../../syntaxes/snippets.json";
import { bareMadx } from "../support/bareMadx";
import { tempFolder } from "../support/paths";

/** What a user gets who accepts every default. */
function expand({ body }) {
  const defaults = { 0: "" };
  let text = body.join("\n").replace(/\$\{(\d+)\|(\w+).*?\|\}/g, "${$1:$2}");
  text = text.replace(/\$\{(\d+):(.*?)\}/g, (_, stop, value) => (defaults[stop] = value));
  return `${text.replace(/\$(\d+)/g, (_, stop) => defaults[stop])}\n`;
}

const prelude = [snippets.Sequence, snippets.Beam];

test.each(Object.entries(snippets))("the snippet %s runs in MAD-X", (_, snippet) => {
  const folder = tempFolder({
    "job.madx": [...new Set([...(snippet.description.startsWith("A whole job") ? [] : prelude), snippet])]
      .map(expand)
      .join(""),
  });
  const { log, complaints, finished } = bareMadx(join(folder, "job.madx"));
  expect({ complaints, finished }).toEqual({ complaints: [], finished: true });
  const text = expand(snippet);
  if (text.includes("endmatch")) expect(Number(/Final Penalty Function =\s*(\S+)/.exec(log)[1])).toBeLessThan(1e-12);
  for (const [, name, extension] of text.matchAll(/file="(\w+)(?:\.tfs|(", extension))/g)) {
    expect(readFileSync(join(folder, `${name}${extension ? "one" : ""}.tfs`), "utf8")).toMatch(/^\$.*\n.*\d/m);
  }
});
