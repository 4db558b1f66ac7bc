// Files CALL files and EXEC macros, and so do macros.
import { statementAt, type Located, type MacroDefinition } from "../../../grammars/madx";
import type { Model, Steps } from "../../../core/model";
import { basename, dirname, relative, type Place, type SourceFile } from "../../../core/project";
import { runInSlices } from "../analysis";
import { expansionsAt, occurrenceAt, occurrencesIn, type Occurrence } from "../occurrences/occurrences";
import type { Snapshot } from "../snapshot";
import type { Workspace } from "../workspace";
import { builtNames } from "./builtNames";
import type { HierarchyItem } from "./hierarchyItem";
import { filesOfJob, jobsCalling, modelOfJob } from "./jobFiles";
import { directoryOf, pathsNamedBy } from "./links";
import { distinctPlaces } from "./references";
import { statementsMatching } from "./search";

const MAX_OTHER_JOBS = 20;

type Callee = Pick<HierarchyItem, "kind" | "key">;

interface CallGraph {
  items: Map<string, HierarchyItem>;
  calls: { from: HierarchyItem; to: Callee; place: Place }[];
}

export interface Calls {
  item: HierarchyItem;
  /** The CALLs or EXECs, all in the caller's file. */
  places: Place[];
}

const idOf = ({ kind, key }: Callee): string => `${kind} ${key}`;

/** The macro or file that the cursor names, or else the one that it is in. */
export async function callItemsAt(workspace: Workspace, snapshot: Snapshot, offset: number): Promise<HierarchyItem[]> {
  const { file, model } = snapshot;
  const { items } = (await runInSlices(graphOf(workspace, model)))!;
  const name = occurrenceAt(snapshot, offset);
  let named: Callee[] = [];
  if (name?.kind === "file") named = pathsNamedBy(snapshot, name).map((key) => ({ kind: "file", key }));
  else if (name?.kind === "macro") {
    const names = name.isBuilt ? expansionsAt(snapshot, offset).map(({ occurrence }) => occurrence) : [name];
    named = names.map(({ key }) => ({ kind: "macro", key }));
  }
  const found = [...new Set(named.flatMap((callee) => items.get(idOf(callee)) ?? []))];
  return found.length ? found : [containerOf(statementAt(file.script, offset), file, model)];
}

export async function outgoingCalls(workspace: Workspace, { model }: Snapshot, caller: Callee): Promise<Calls[]> {
  const { items, calls } = (await runInSlices(graphOf(workspace, model)))!;
  return grouped(
    calls.flatMap(({ from, to, place }) => {
      const item = items.get(idOf(to));
      return item && idOf(from) === idOf(caller) ? { item, place } : [];
    }),
  );
}

/** The callers in this job, and in the others that use the file of the callee. */
export async function incomingCalls(workspace: Workspace, { model }: Snapshot, callee: Callee): Promise<Calls[]> {
  const own = (await runInSlices(graphOf(workspace, model)))!;
  const calls = [...own.calls];
  const home = own.items.get(idOf(callee))?.place.file.path;
  for (const job of (home ? await jobsCalling(workspace, home) : []).slice(0, MAX_OTHER_JOBS)) {
    const other = model.files.has(job) ? undefined : await modelOfJob(workspace, job);
    if (other) for (const call of (await runInSlices(graphOf(workspace, other)))!.calls) calls.push(call);
  }
  return grouped(calls.flatMap(({ from, to, place }) => (idOf(to) === idOf(callee) ? { item: from, place } : [])));
}

function grouped(calls: { item: HierarchyItem; place: Place }[]): Calls[] {
  const groups = new Map<string, Calls>();
  for (const { item, place } of calls) {
    const id = `${idOf(item)} ${place.file.path}`;
    if (!groups.has(id)) groups.set(id, { item, places: [] });
    groups.get(id)!.places.push(place);
  }
  return [...groups.values()].map(({ item, places }) => ({ item, places: distinctPlaces(places) }));
}

function* graphOf(workspace: Workspace, model: Model): Steps<CallGraph> {
  const { items, calls }: CallGraph = { items: new Map(), calls: [] };
  const resolved = new Map<string, Set<string>>();
  for (const { site, path } of model.fileReferences) {
    const id = `${site.base + site.statement.start} ${site.file.path}`;
    resolved.set(id, (resolved.get(id) ?? new Set<string>()).add(path));
  }
  const note = (name: Occurrence, located: Located, file: SourceFile, to: Callee): void => {
    calls.push({ from: containerOf(located, file, model), to, place: { file, start: name.start, end: name.end } });
  };
  const define = (item: HierarchyItem): void => {
    if (!items.has(idOf(item))) items.set(idOf(item), item);
  };
  for (const { site, definition } of model.macros.values()) define(macroItem(definition, site.base, site.file));
  for (const file of filesOfJob(workspace, model)) {
    define(fileItem(file, model));
    for (const located of statementsMatching(file.script, /call|exec|macro/gi)) {
      const { statement, base } = located;
      if (statement.kind === "macro") define(macroItem(statement, base, file));
      const names = occurrencesIn(located, model);
      for (const name of names.filter(isMacroCall)) note(name, located, file, { kind: "macro", key: name.key });
      const name = names[0]?.key === "call" ? (names.find(({ kind }) => kind === "file") ?? names.at(-1)) : undefined;
      const executed = resolved.get(`${base + statement.start} ${file.path}`);
      for (const key of name ? (executed ?? [directoryOf(model).resolve(name.key)]) : [])
        note(name!, located, file, { kind: "file", key });
      yield;
    }
  }
  for (const names of (yield* builtNames(model)).values()) {
    for (const { occurrence, site } of names.filter(({ occurrence }) => isMacroCall(occurrence))) {
      const located = statementAt(site.file.script, occurrence.start);
      if (located) note(occurrence, located, site.file, { kind: "macro", key: occurrence.key });
    }
  }
  return { items, calls };
}

function isMacroCall({ kind, access, isArgument }: Occurrence): boolean {
  return kind === "macro" && access === "read" && !isArgument;
}

function containerOf(located: Located | undefined, file: SourceFile, model: Model): HierarchyItem {
  const macro = located && [...located.parents, located.statement].findLast((each) => each.kind === "macro");
  return macro ? macroItem(macro, located.base, file) : fileItem(file, model);
}

function macroItem({ name, parameters, start, end }: MacroDefinition, base: number, file: SourceFile): HierarchyItem {
  return {
    kind: "macro",
    key: name.key,
    name: name.text,
    detail: parameters.length ? `(${parameters.map(({ text }) => text).join(", ")})` : "",
    place: { file, start: base + start, end: base + end },
    selection: { start: base + name.start, end: base + name.end },
  };
}

function fileItem(file: SourceFile, { job }: Model): HierarchyItem {
  return {
    kind: "file",
    key: file.path,
    name: basename(file.path),
    detail: relative(job.cwd, dirname(file.path)),
    place: { file, start: 0, end: file.text.length },
    selection: { start: 0, end: 0 },
  };
}
