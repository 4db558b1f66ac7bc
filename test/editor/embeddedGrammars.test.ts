// Tokenizes with the Markdown and Python grammars that VS Code ships, and ours injected as the manifest says.
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { createRegistry } from "vscode-tmgrammar-test/dist/common/index.js";
import { contributes } from "../../package.json";
import { ensureBrowserVscode } from "../../scripts/setup/browserVscode";
import { root } from "../support/paths";

// The registry warns of each language that Markdown can embed and that is not loaded here.
vi.spyOn(console, "warn").mockImplementation(() => {});

const builtIn = (path) => ({ path: join(ensureBrowserVscode(), "../../extensions", path) });
const registry = createRegistry([
  builtIn("markdown-basics/syntaxes/markdown.tmLanguage.json"),
  builtIn("python/syntaxes/MagicPython.tmLanguage.json"),
  ...contributes.grammars.map((grammar) => ({ ...grammar, path: join(root, grammar.path) })),
]);

/** Returns a look-up of the words that have a scope. */
async function tokenize(language, lines) {
  const grammar = await registry.loadGrammar(language);
  let state = null;
  const words = lines.flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.map(({ startIndex, endIndex, scopes }) => ({ text: line.slice(startIndex, endIndex), scopes }));
  });
  return (scope) => words.filter(({ scopes }) => scopes.includes(scope)).map(({ text }) => text);
}

test("madx fences are highlighted, and an unfinished statement ends with its fence", async () => {
  const wordsIn = await tokenize("text.html.markdown", [
    ...["```madx", "twiss,", "```", "**use**", "- item", "  ~~~MADX", "", "  survey;", "  ~~~", "", "**plot**"],
    ...["````text", "```madx", "match;", "```", "````"],
  ]);
  expect(wordsIn("keyword.other.command.madx")).toEqual(["twiss", "survey"]);
  expect(wordsIn("markup.bold.markdown").join("")).toBe("**use****plot**");
});

test("the strings of cpymad's input are highlighted, and Python goes on behind them", async () => {
  const wordsIn = await tokenize("source.python", [
    ...['self.madx.input("twiss")', "pass", "madx.input(f'''", "  use, sequence={name};", "  survey''')", "pass"],
    ...["m.input(", '    "beam;"', '    "plot, file={};".format("match;")', ")", "pass"],
    ...['input("select;")', '# m.input("select;")', 'm.input("""value, a;""")', "pass"],
  ]);
  expect(wordsIn("keyword.other.command.madx")).toEqual(["twiss", "use", "survey", "beam", "plot", "value"]);
  expect(wordsIn("keyword.control.flow.python")).toEqual(["pass", "pass", "pass", "pass"]);
});
