import { readFileSync } from "node:fs";
import { join } from "node:path";
import { rules } from "../../core/checks/rules.generated";
import { createProgram } from "../../cli/program";
import { madxw } from "../support/cli";
import { root, tempFolder } from "../support/paths";

const readJson = (path) => JSON.parse(readFileSync(join(root, path), "utf8"));

async function commandLine() {
  return (await createProgram()).commands.flatMap((command) => {
    const name = `madxw ${command.name()}`;
    return [
      name,
      ...command.registeredArguments.map(
        (argument, index) => `${name} argument ${index}${argument.variadic ? "…" : ""}`,
      ),
      ...command.options.flatMap(({ short, long, argChoices = [] }) => [
        ...[short, long].filter(Boolean).map((flag) => `${name} ${flag}`),
        ...argChoices.map((choice) => `${name} ${long} ${choice}`),
      ]),
    ];
  });
}

/** Each path into a JSON value, with the type that stands there. */
function shapeOf(value, path) {
  if (Array.isArray(value)) return [`${path}[]`, ...value.flatMap((item) => shapeOf(item, `${path}[]`))];
  if (value === null || typeof value !== "object") return [`${path}: ${value === null ? "null" : typeof value}`];
  return Object.entries(value).flatMap(([key, member]) => shapeOf(member, `${path}.${key}`));
}

function jsonOutputs() {
  const table = (q1, column, row, betx) =>
    `@ Q1 %le ${q1}\n@ TITLE %s "${row}"\n* NAME BETX ${column}\n$ %s %le %le\n"QF" ${betx} nan\n"${row}" 2 0\n`;
  const cwd = tempFolder({
    "job.madx": 'kqf = 1;\nk = kqff;\nb = (10^-3);\ncall, file="absent.madx";\n',
    "values.madx": "a = 1;\nb = sqrt(-1);\n",
    "a.tfs": table(1, "DX", "A", 1),
    "b.tfs": table(2, "DY", "B", 3),
  });
  return [
    "check job.madx --format json",
    "check job.madx --format sarif",
    "eval values.madx a b --format json",
    "table a.tfs --format json",
    "diff a.tfs b.tfs --format json",
  ].flatMap((line) => shapeOf(JSON.parse(madxw(line.split(" "), { cwd }).stdout), `${line} → `));
}

/** The keys that a JSON schema allows, and the values of its enumerations. */
function keysOf(schema, path) {
  if (!schema || typeof schema !== "object") return [];
  const { properties = {}, items, additionalProperties, then, anyOf = [], oneOf = [], allOf = [] } = schema;
  return [
    ...(schema.enum ?? []).map((value) => `${path} = ${value}`),
    ...Object.entries(properties).flatMap(([key, member]) => [`${path}.${key}`, ...keysOf(member, `${path}.${key}`)]),
    ...[items, additionalProperties, then, ...anyOf, ...oneOf, ...allOf].flatMap((part) => keysOf(part, path)),
  ];
}

function extension() {
  const { contributes } = readJson("package.json");
  const ids = (kind, entries, key) => entries.map((entry) => `${kind} ${entry[key]}`);
  return [
    ...ids("command", contributes.commands, "command"),
    ...ids("language", contributes.languages, "id"),
    ...ids("grammar", contributes.grammars, "scopeName"),
    ...ids("editor", contributes.customEditors, "viewType"),
    ...ids("view", Object.values(contributes.views).flat(), "id"),
    ...ids("token", [...contributes.semanticTokenTypes, ...contributes.semanticTokenModifiers], "id"),
    ...contributes.configuration.flatMap((section) => keysOf(section, "setting")),
    ...contributes.taskDefinitions.flatMap((task) => keysOf(task, `task ${task.type}`)),
    ...contributes.jsonValidation.flatMap(({ fileMatch, url }) => keysOf(readJson(url), fileMatch)),
  ];
}

/** All that a program or a stored file can depend on, one line each. */
export async function presentSurface() {
  const codes = rules.map(({ code }) => `rule ${code}`);
  return [...new Set([...(await commandLine()), ...jsonOutputs(), ...extension(), ...codes])].sort();
}
