import type { TemplateValues } from "../../grammars/madx";
import { CallIndex } from "./callIndex";
import { inferDirectory } from "./inferredDirectory";
import { findConfigPath, NO_CONFIG, readConfig, type Config } from "./config";
import { isFragmentName } from "./fileKinds";
import { dirname } from "./paths";
import { locate } from "./locate";

/** A script that MAD-X is started on, with what is needed to follow it. All paths are absolute. */
export interface Job {
  file: string;
  cwd: string;
  /** A part of some job that we have not found. What it does not define may be defined elsewhere. */
  isFragment: boolean;
  /** Folders that are elsewhere on this machine: from the path in scripts to the local one. */
  pathMappings: Readonly<Record<string, string>>;
  templateValues: TemplateValues;
}

export function configFor(file: string): Config {
  const path = findConfigPath(dirname(locate(file)));
  return path ? readConfig(path) : NO_CONFIG;
}

/** A file as a job of its own, with what madx.json says of it. Throws a UserError if that is faulty. */
export function jobFor(path: string, cwd?: string, config = configFor(path), index = new CallIndex()): Job {
  const file = locate(path);
  const entry = config.jobs.find((job) => job.file === file);
  const { pathMappings } = config;
  const templateValues = { ...config.templateValues, ...entry?.templateValues };
  const given = cwd === undefined ? (entry?.cwd ?? config.cwd) : locate(cwd);
  return {
    file,
    cwd: given ?? inferDirectory(file, index.stepsOf(file, templateValues), pathMappings),
    isFragment: !entry && isFragmentName(file),
    pathMappings,
    templateValues,
  };
}
