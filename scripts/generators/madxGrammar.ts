// The TextMate grammar of MAD-X. Each statement is one region, so that a word is a command only where one can stand.
import {
  commandNames,
  constants,
  elementClassNames,
  findCommand,
  functionNames,
  lookupFunctionNames,
} from "../../core/catalog/catalog";
import type { GeneratedFiles } from "../generatedFiles";

const r = String.raw;
const NAME = r`[A-Za-z][\w.$]*`;
const NAME_START = r`(?<![\w.$])`;
const NAME_END = r`(?![\w.$])`;
const PREFIXES = r`((?:(?i:const|real|int|shared)\s+)*)`;
const NOT_ASSIGNED = r`(?!\s*(?::|=|->))`;
const NUMBER = r`(?i:0x[\da-f.]+(?:p[-+]?\d+)?|(?:\d+\.?\d*|\.\d+)(?:[ed][-+]?\d+)?)`;

const oneOf = (words: Iterable<string>): string => `${NAME_START}(?i:${[...words].sort().join("|")})${NAME_END}`;
const include = (...names: string[]): object[] => names.map((name) => ({ include: `#${name}` }));
const token = (match: string, scope: string): object => ({ match, name: `${scope}.madx` });

function captures(...scopes: (string | object[])[]): object {
  const capture = (scope: string | object[]): object =>
    typeof scope === "string" ? { name: `${scope}.madx` } : { patterns: scope };
  return Object.fromEntries(scopes.map((scope, index) => [index + 1, capture(scope)]));
}

/** A `}` ends a statement too, so that a missing `;` spoils no more than its block. */
function statement(begin: string, beginCaptures: object, body: string): object {
  const endCaptures = captures("punctuation.terminator.statement");
  return { begin, beginCaptures, end: r`(;)|(?=\})`, endCaptures, patterns: include(body) };
}

/** An unclosed string ends with its line, short of the `;`. */
function string(quote: string, scope: string): object {
  const end = r`${quote}|(?=;\s*$)|$`;
  return { begin: quote, end, name: `string.quoted.${scope}.madx`, patterns: include("placeholder") };
}

function flags(): Set<string> {
  const attributes = [...commandNames(), ...elementClassNames()].flatMap((name) => [
    ...(findCommand(name)?.attributes.values() ?? []),
  ]);
  const numeric = new Set(attributes.filter(({ type }) => type === "real").map(({ name }) => name));
  return new Set(
    attributes.filter(({ name, type }) => type === "logical" && !numeric.has(name)).map(({ name }) => name),
  );
}

const comment = [
  { match: r`^\s*(!\s?(#{1,6}\s.*))`, captures: captures("comment.line.exclamation", "markup.heading") },
  token("!.*", "comment.line.exclamation"),
  token("//.*", "comment.line.double-slash"),
  { begin: r`/\*`, end: r`\*/`, name: "comment.block.madx" },
];

const placeholder = [
  token(r`%\(\w+\)[-+\d.]*[a-z]|\$\{\w+\}|\{\{.*?\}\}|\{%.*?%\}`, "constant.other.placeholder"),
  token(r`(?<![\w%])%[A-Za-z]\w*%?`, "constant.other.placeholder"),
];

const expression = [
  ...include("comment", "placeholder"),
  string('"', "double"),
  string("'", "single"),
  { begin: r`\{`, end: r`\}|(?=;)`, patterns: include("expression") },
  token(r`${oneOf([...functionNames, ...lookupFunctionNames])}(?=\s*\()`, "support.function"),
  token(oneOf(constants.keys()), "support.constant"),
  token(`${oneOf(["true", "false"])}|#[seSE]${NAME_END}`, "constant.language"),
  { match: `(->)(${NAME})?`, captures: captures("keyword.operator.accessor", "entity.other.attribute-name") },
  { match: r`(\$)(${NAME})`, captures: captures("keyword.operator.expansion", "variable.other") },
  token(`${NAME}(?:%${NAME}(?=->))?`, "variable.other"),
  token(NUMBER, "constant.numeric"),
  token(r`:\s*=`, "keyword.operator.assignment.deferred"),
  token("==|<>|:?[<>]=?", "keyword.operator.comparison"),
  token("=", "keyword.operator.assignment"),
  token(r`&&|\|\|`, "keyword.operator.logical"),
  token("[-+*/^]", "keyword.operator.arithmetic"),
  token(",", "punctuation.separator"),
];

function attributes(): object[] {
  const path = r`(?:(?!//|/\*)[^\s,;!"'{}])+`;
  return [
    {
      match: r`(${oneOf(["file", "dir"])})\s*(=)\s*(${path})(?=\s|[,;!/]|$)`,
      captures: captures("entity.other.attribute-name", "keyword.operator.assignment", "string.unquoted"),
    },
    token(r`${NAME_START}${NAME}(?=\s*:?\s*[=<>])`, "entity.other.attribute-name"),
    {
      match: r`(?:(,)|^)\s*(-?${oneOf(flags())})(?=\s*(?:[,;!]|$))`,
      captures: captures("punctuation.separator", "entity.other.attribute-name"),
    },
    ...include("expression"),
  ];
}

const parameters = [token(NAME, "variable.parameter")];
const head = [
  token(oneOf(["sequence", "endsequence"]), "storage.type"),
  token(oneOf(["call", "return", "stop", "quit", "exit", "exec"]), "keyword.control"),
  token(oneOf(elementClassNames()), "support.class"),
  token(oneOf(commandNames()), "keyword.other.command"),
];

const statements = [
  ...include("comment", "placeholder"),
  {
    begin: r`(${oneOf(["if", "elseif", "while"])})\s*(?=\(|$)`,
    beginCaptures: captures("keyword.control"),
    end: r`(?=[;}]|\{(?![{%]))`,
    patterns: include("expression"),
  },
  token(`${oneOf(["else"])}${NOT_ASSIGNED}`, "keyword.control"),
  {
    match: r`(${NAME})\s*(\([^()]*\))?\s*:\s*(${oneOf(["macro"])})`,
    captures: captures("entity.name.function", parameters, "storage.type"),
  },
  statement(
    r`(${NAME})\s*(\([^()]*\))?\s*:\s*(${oneOf(["line"])})`,
    captures("entity.name.type", parameters, "storage.type"),
    "expression",
  ),
  statement(r`(${oneOf(["exec"])})[\s,]+(${NAME})`, captures("keyword.control", "entity.name.function"), "expression"),
  statement(
    r`${PREFIXES}(${NAME})\s*:(?!\s*=)\s*(${NAME})?`,
    captures("storage.modifier", "entity.name.type", [...include("head"), token(NAME, "entity.other.inherited-class")]),
    "attributes",
  ),
  statement(r`${PREFIXES}(${NAME})(?=\s*(?::\s*=|=|->))`, captures("storage.modifier", "variable.other"), "expression"),
  statement(`(${NAME})`, captures([...include("head"), token(NAME, "variable.other")]), "attributes"),
  token(";", "punctuation.terminator.statement"),
];

export function generate(): GeneratedFiles {
  const rules = { statements, head, attributes: attributes(), expression, comment, placeholder };
  const repository = Object.fromEntries(Object.entries(rules).map(([name, patterns]) => [name, { patterns }]));
  const grammar = { name: "MAD-X", scopeName: "source.madx", patterns: include("statements"), repository };
  return { "syntaxes/madx.generated.tmLanguage.json": `${JSON.stringify(grammar, null, 1)}\n` };
}
