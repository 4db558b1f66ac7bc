import { attributeRole } from "../catalog";
import { CallIndex, dirname, findConfigPath } from "../project";
import type { Model } from "./model";

/** For `guardOutput`: the job, its madx.json, and every file that it reads or may call, in any branch. */
export function inputFilesOf({ job, files, fileReferences }: Model): string[] {
  const read = fileReferences.filter(
    ({ site: { statement }, setting }) =>
      statement.kind === "command" && attributeRole(statement.head.key, setting.attribute) === "inputFile",
  );
  const config = findConfigPath(dirname(job.file));
  const called = new CallIndex().calledBy(job);
  return [job.file, ...files.keys(), ...called, ...read.map(({ path }) => path), ...(config ? [config] : [])];
}
