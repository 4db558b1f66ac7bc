import type { Span } from "../../../grammars/madx";
import { placeOf, type Model, type Steps } from "../../../core/model";
import { isFile, WorkingDirectory } from "../../../core/project";
import { occurrencesIn, type Occurrence } from "../occurrences/occurrences";
import type { Snapshot } from "../snapshot";
import { statementsMatching } from "./search";

export interface Link extends Span {
  path: string;
}

/** Every attribute that names a file has one of these in its own name, or in its command's. */
const MAY_NAME_FILE = /file|echo|list|offsetelem/gi;

/** A link on each name of a file that exists. A name that a macro makes several files of has none. */
export function* linksIn(snapshot: Snapshot): Steps<Link[]> {
  const links: Link[] = [];
  for (const located of statementsMatching(snapshot.file.script, MAY_NAME_FILE)) {
    for (const name of occurrencesIn(located, snapshot.model)) {
      const [path, another] = name.kind === "file" ? pathsNamedBy(snapshot, name) : [];
      if (path && !another) links.push({ start: name.start, end: name.end, path });
    }
    yield;
  }
  return links;
}

/** The existing files that a name leads to, through the job's CHDIRs, links and mappings. */
export function pathsNamedBy(snapshot: Snapshot, name: Occurrence): string[] {
  const { model, file } = snapshot;
  const executed = model.fileReferences.filter(({ site, setting }) => {
    if (site.file.path !== file.path || setting.attribute !== name.attribute) return false;
    const { start, end } = snapshot.current(placeOf(site));
    return start <= name.start && name.end <= end && (name.isBuilt || setting.value === name.key);
  });
  const paths = executed.length ? executed.map(({ path }) => path) : [directoryOf(model).resolve(name.key)];
  return [...new Set(paths)].filter(isFile);
}

const directories = new WeakMap<Model, WorkingDirectory>();

/** For statements that the job does not execute: its first directory, with the links that it makes. */
export function directoryOf(model: Model): WorkingDirectory {
  let directory = directories.get(model);
  if (directory) return directory;
  directories.set(model, (directory = new WorkingDirectory(model.job)));
  for (const { name, site } of model.commands) {
    const value = name === "system" && site.statement.kind === "command" && site.statement.arguments[0]?.value;
    if (value && value.kind === "string") directory.noteLinks(value.value);
  }
  return directory;
}
