import { readFileSync } from "node:fs";
import { join } from "node:path";
import {
  Alternation,
  NonTerminal,
  Option,
  Repetition,
  RepetitionMandatory,
  Terminal,
  tokenLabel,
  type Alternative,
  type IProduction,
} from "chevrotain";
import { grammar } from "../../grammars/madx/grammar";
import { root } from "../files";
import type { GeneratedFiles } from "../generatedFiles";
import { markdownPage, markdownTable } from "../markdownPage";

const SOURCE = "grammars/madx/grammar.ts";
/** A heading of the grammar's file, or a rule with the comment before it. */
const ENTRY = /\/\/ ---- (?<heading>.*)|(?:\/\*\* (?<comment>.*) \*\/\s*)?.*this\.RULE\(\s*"(?<name>\w+)"/g;

const INTRODUCTION = `# The syntax of MAD-X

These are the rules by which MAD-X Workbench reads a script. [Rules](rules.md) lists the mistakes that it reports.

## From text to statements

1. Comments are removed: from \`!\` or \`//\` to the end of the line, and from \`/*\` to \`*/\`. They do not nest. Put no second comment on a line that has a \`/* */\` comment, because MAD-X reads it as code.
2. Lines are joined with no space between them, so a name at the end of a line runs into a name at the start of the next.
3. The text is cut at each \`;\` and at the braces of each block. Upper and lower case differ only inside quotes.

\`\`\`ebnf
script = { statement ";" | ( macroHeader | controlHeader ) "{" script "}" }
\`\`\`

## How to read the rules
`;

const NOTATION = [
  ['`"if"`', "This text"],
  ["`a | b`", "Either `a` or `b`"],
  ["`[ a ]`", "`a`, or nothing"],
  ["`{ a }`", "`a`, any number of times or not at all"],
  [
    "`NAME`",
    "Any characters but spaces, quotes and `, ( ) { } [ ] : ; = < > + - * / ^ & |`. It may hold `->`, and does not start with a digit or a point",
  ],
  [
    "`IDENTIFIER`",
    "A name of letters, digits and `. _ $ # %` that starts with a letter or `_`; or two such names joined by `->`",
  ],
  ["`NUMBER`", "`5`, `5.`, `.5`, `1e-3`, `1d-3` or `0x1.8p+1`"],
  ["`STRING`", "Text between two `\"` or two `'`"],
  ["`TOKEN`", "A name, a number, a string or one punctuation character"],
  ["`WORD`", "Any token but a comma or a parenthesis"],
];

/** `isAlone`: nothing stands beside it, so a choice needs no parentheses. */
function ebnfOf(production: IProduction, isAlone: boolean): string {
  const choice = (text: string): string => (isAlone || !text.includes(" | ") ? text : `( ${text} )`);
  if (production instanceof Terminal) return choice(tokenLabel(production.terminalType));
  if (production instanceof NonTerminal) return production.nonTerminalName;
  if (production instanceof Alternation)
    return choice((production.definition as Alternative[]).map(({ definition }) => sequenceOf(definition)).join(" | "));
  if (production instanceof Option) return `[ ${sequenceOf(production.definition)} ]`;
  if (production instanceof Repetition) return `{ ${sequenceOf(production.definition)} }`;
  if (production instanceof RepetitionMandatory)
    return `${sequenceOf(production.definition, false)} { ${sequenceOf(production.definition)} }`;
  throw new Error(`The syntax page has no notation for ${production.constructor.name}.`);
}

function sequenceOf(productions: IProduction[], isAlone = productions.length === 1): string {
  return productions.map((production) => ebnfOf(production, isAlone)).join(" ");
}

export async function generate(): Promise<GeneratedFiles> {
  const rules = grammar().getGAstProductions();
  const entries = [...readFileSync(join(root, SOURCE), "utf8").matchAll(ENTRY)].map(({ groups }) => groups!);
  const missed = Object.keys(rules).filter((rule) => !entries.some(({ name }) => name === rule));
  if (missed.length) throw new Error(`These rules were not found in ${SOURCE}: ${missed.join(", ")}.`);
  const sections = entries.map(({ heading, comment = "", name = "" }) =>
    heading
      ? `## ${heading}\n`
      : `\`\`\`ebnf\n${name} = ${sequenceOf(rules[name]!.definition)}\n\`\`\`\n\n${comment}\n`,
  );
  const parts = [INTRODUCTION, markdownTable(["Written", "Means"], NOTATION), ...sections];
  return { "docs/syntax.md": await markdownPage(SOURCE, parts) };
}
