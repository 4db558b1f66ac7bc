import { findNodeAtLocation, getNodeValue, type Node } from "jsonc-parser";
import type { TemplateValues } from "../../grammars/madx/placeholders";
import { suggest } from "../catalog/suggest";
import { exists, readText } from "./files";
import { ConfigError, parseJson } from "./jsonFile";
import { dirname, join } from "./paths";
import { locate } from "./locate";

export const CONFIG_NAME = "madx.json";
export const CONFIG_VERSION = 1;
export const RULE_LEVELS = ["error", "warning", "info", "hint", "off"] as const;
export type RuleLevel = (typeof RULE_LEVELS)[number];

export interface JobEntry {
  file: string;
  cwd: string | undefined;
  templateValues: TemplateValues;
}

/** A madx.json, with every path made absolute. */
export interface Config {
  path: string | undefined;
  jobs: JobEntry[];
  cwd: string | undefined;
  pathMappings: Record<string, string>;
  templateValues: TemplateValues;
  rules: Record<string, RuleLevel>;
}

export const NO_CONFIG: Config = {
  path: undefined,
  jobs: [],
  cwd: undefined,
  pathMappings: {},
  templateValues: {},
  rules: {},
};

/** The nearest madx.json in the folder or above it. */
export function findConfigPath(folder: string): string | undefined {
  const path = join(folder, CONFIG_NAME);
  if (exists(path)) return path;
  return dirname(folder) === folder ? undefined : findConfigPath(dirname(folder));
}

export function readConfig(path: string): Config {
  return parseConfig(path, readText(path).text);
}

export function parseConfig(path: string, text: string): Config {
  const fail = (offset: number, problem: string): never => {
    throw new ConfigError({ path, text }, offset, problem);
  };
  const root = parseJson({ path, text });
  if (!root) return { ...NO_CONFIG, path };

  const entries = (node: Node | undefined, what: string, keys?: string[]): [string, Node][] => {
    if (node && node.type !== "object") fail(node.offset, `${what} must be an object.`);
    return (node?.children ?? []).map(({ children }) => {
      const [key, value] = children as [Node, Node];
      const name = key.value as string;
      const meant = keys && suggest(name, keys);
      if (keys && !keys.includes(name))
        fail(
          key.offset,
          `${what} has no "${name}". ${meant ? `Did you mean "${meant}"?` : `It takes ${keys.join(", ")}.`}`,
        );
      return [name, value];
    });
  };
  const pathIn = (node: Node, what: string): string =>
    node.type === "string"
      ? locate((node.value as string).replaceAll("\\", "/"), dirname(path))
      : fail(node.offset, `${what} must be a path in quotes.`);
  const valuesIn = (node: Node | undefined): TemplateValues =>
    Object.fromEntries(
      entries(node, '"templateValues"').map(([name, value]) =>
        ["string", "number", "boolean"].includes(value.type)
          ? [name, value.value as string]
          : fail(value.offset, `the value of "${name}" must be a text, a number, true or false.`),
      ),
    );
  const jobIn = (node: Node): JobEntry => {
    if (node.type !== "object") return { file: pathIn(node, "A job"), cwd: undefined, templateValues: {} };
    const { file, cwd, templateValues } = Object.fromEntries(entries(node, "a job", ["file", "cwd", "templateValues"]));
    return {
      file: pathIn(file ?? node, 'the "file" of a job'),
      cwd: cwd && pathIn(cwd, '"cwd"'),
      templateValues: valuesIn(templateValues),
    };
  };

  const version = findNodeAtLocation(root, ["version"]);
  if (version && version.value !== CONFIG_VERSION) {
    fail(
      version.offset,
      `this release reads format version ${CONFIG_VERSION}, not ${JSON.stringify(getNodeValue(version))}.`,
    );
  }
  const top = Object.fromEntries(
    entries(root, CONFIG_NAME, ["$schema", "version", "jobs", "cwd", "pathMappings", "templateValues", "rules"]),
  );
  if (top.jobs && top.jobs.type !== "array") fail(top.jobs.offset, '"jobs" must be a list.');
  const levelIn = (node: Node): RuleLevel =>
    RULE_LEVELS.find((level) => level === node.value) ??
    fail(node.offset, `a rule's level is one of ${RULE_LEVELS.join(", ")}.`);
  return {
    path,
    jobs: (top.jobs?.children ?? []).map(jobIn),
    cwd: top.cwd && pathIn(top.cwd, '"cwd"'),
    pathMappings: Object.fromEntries(
      entries(top.pathMappings, '"pathMappings"').map(([from, to]) => [from, pathIn(to, "A mapping")]),
    ),
    templateValues: valuesIn(top.templateValues),
    rules: Object.fromEntries(entries(top.rules, '"rules"').map(([code, level]) => [code, levelIn(level)])),
  };
}
