import { placeOf, type Steps } from "../../../core/model";
import type { Place, SourceFile } from "../../../core/project";
import type { Access } from "../occurrences/occurrences";
import type { Snapshot } from "../snapshot";
import type { Workspace } from "../workspace";
import { filesOfJob } from "./jobFiles";
import { search, searchParameter, type Reference } from "./search";
import { isParameter, symbolsAt } from "./symbol";

export interface Mention extends Place {
  access: Access;
}

/** The places in the job where the name at the cursor occurs. A built name also leads to the EXECs that build it. */
export function* referencesAt(workspace: Workspace, snapshot: Snapshot, offset: number): Steps<Mention[]> {
  const others = filesOfJob(workspace, snapshot.model).filter(({ path }) => path !== snapshot.file.path);
  const found = yield* searchAt(snapshot, offset, [snapshot.file, ...others]);
  const execs = found.flatMap(({ built, occurrence: { access } }) => {
    const statement = built?.isWhole === false ? built.exec.statement : undefined;
    if (statement?.kind !== "exec" || statement.arguments.length === 0) return [];
    const span = { start: statement.arguments[0]!.start, end: statement.arguments.at(-1)!.end };
    return { ...snapshot.current(placeOf(built!.exec, span)), access: access === "read" ? access : ("write" as const) };
  });
  return distinctPlaces([...mentionsOf(snapshot, found), ...execs]);
}

export function* highlightsAt(snapshot: Snapshot, offset: number): Steps<Mention[]> {
  return distinctPlaces(mentionsOf(snapshot, yield* searchAt(snapshot, offset, [snapshot.file])));
}

function* searchAt(snapshot: Snapshot, offset: number, files: SourceFile[]): Steps<Reference[]> {
  const found = symbolsAt(snapshot, offset);
  if (!found || found.written.kind === "keyword") return [];
  if (isParameter(found.written)) return searchParameter(found.written, snapshot.file, snapshot.model);
  return yield* search(found.symbols, files, snapshot.model);
}

function mentionsOf(snapshot: Snapshot, references: Reference[]): Mention[] {
  return references.map(({ file, start, end, occurrence, built }) => ({
    ...(built ? snapshot.current({ file, start, end }) : { file, start, end }),
    access: occurrence.access,
  }));
}

/** The first of those at each place, by file and offset. */
export function distinctPlaces<T extends Place>(places: readonly T[]): T[] {
  const byFile = new Map<string, Map<number, T>>();
  for (const place of places) {
    const inFile = byFile.get(place.file.path) ?? new Map<number, T>();
    if (!inFile.has(place.start)) inFile.set(place.start, place);
    byFile.set(place.file.path, inFile);
  }
  return [...byFile.values()].flatMap((inFile) => [...inFile.values()].sort((a, b) => a.start - b.start));
}
