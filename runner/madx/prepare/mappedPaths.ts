import { resolve } from "node:path";
import type { Job, WorkingDirectory } from "../../../core/project";
import { decodeLog } from "../messages";
import { madxString } from "../statements";
import { asBytes } from "./source";
import { headOf, stringAttribute, type Step } from "./steps";

const PATH_ATTRIBUTES = new Map([
  ["call", "file"],
  ["readtable", "file"],
  ["readmytable", "file"],
  ["chdir", "dir"],
]);

/** The statement with its path sent where madx.json maps it, if it does. Text is one character a byte. */
export function withMappedPath(step: Step, directory: WorkingDirectory, { pathMappings }: Job): string | undefined {
  const attribute = PATH_ATTRIBUTES.get(headOf(step).head);
  const found = attribute && stringAttribute(step, attribute);
  if (!found) return undefined;
  const name = decodeLog(found.value);
  const path = directory.resolve(name);
  const isMapped =
    path !== resolve(directory.path, name) && Object.values(pathMappings).some((to) => path.startsWith(to));
  if (!isMapped) return undefined;
  const at = step.code.indexOf(found.written, step.code.indexOf("="));
  return `${step.code.slice(0, at)}${asBytes(madxString(path))}${step.code.slice(at + found.written.length)};`;
}
