import { findNodeAtLocation, getNodeValue } from "jsonc-parser";
import type { TemplateValues } from "../../grammars/madx";
import { exists, readText } from "./files";
import { ConfigError, parseJson } from "./jsonFile";
import { dirname, join } from "./paths";
import { locate } from "./locate";
import { CONFIG_VERSION, configSchema, type RULE_LEVELS } from "./configSchema";
import { validate } from "./jsonSchema";

export const CONFIG_NAME = "madx.json";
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

/** A madx.json as it is written. */
type ConfigFile = Partial<Omit<Config, "path" | "jobs">> & {
  jobs?: (string | (Partial<JobEntry> & { file: string }))[];
};

export function parseConfig(path: string, text: string): Config {
  const root = parseJson({ path, text });
  if (!root) return { ...NO_CONFIG, path };
  // Another version may have other keys, so this comes before the schema.
  const version = findNodeAtLocation(root, ["version"]);
  if (version && version.value !== CONFIG_VERSION) {
    const problem = `this release reads format version ${CONFIG_VERSION}, not ${JSON.stringify(getNodeValue(version))}.`;
    throw new ConfigError({ path, text }, version.offset, problem);
  }
  const written = validate({ path, text }, root, configSchema, CONFIG_NAME) as ConfigFile;
  const { jobs = [], cwd, pathMappings = {}, templateValues = {}, rules = {} } = written;
  const absolute = (relative: string): string => locate(relative.replaceAll("\\", "/"), dirname(path));
  const folder = (relative: string | undefined): string | undefined =>
    relative === undefined ? undefined : absolute(relative);
  return {
    path,
    jobs: jobs
      .map((job) => (typeof job === "string" ? { file: job } : job))
      .map((job) => ({ file: absolute(job.file), cwd: folder(job.cwd), templateValues: job.templateValues ?? {} })),
    cwd: folder(cwd),
    pathMappings: Object.fromEntries(Object.entries(pathMappings).map(([from, to]) => [from, absolute(to)])),
    templateValues,
    rules,
  };
}
