import { statementAt, type Edit, type Span } from "../../../grammars/madx";
import { foldCase } from "../../../grammars";
import { findCommand, functionNames, lookupFunctionNames } from "../../../core/catalog";
import { basename, fileSystem, isUnder, UserError, type SourceFile } from "../../../core/project";
import { runInSlices } from "../analysis";
import { distinctPlaces } from "../navigation/references";
import { search, searchParameter, type Reference } from "../navigation/search";
import { isParameter, symbolFor, symbolsAt, type Symbol } from "../navigation/symbol";
import type { Occurrence, OccurrenceKind } from "../occurrences/occurrences";
import type { Snapshot } from "../snapshot";
import type { Workspace } from "../workspace";
import { jobsSharing, searchJob, type ReachedJob } from "./reach";
import { builtBy, NOUNS, where, whyHiddenUse, whyNotAName, whyNotRenamable, whyOtherSelection } from "./refusals";
import { whyOtherOutcome } from "./verify";

export interface FileEdits {
  file: SourceFile;
  edits: Edit[];
}

interface Renaming {
  written: Occurrence;
  symbol: Symbol;
  job: ReachedJob;
  /** Throws if there is a reason. */
  refuse: (reason: string | undefined) => void;
}

/** The kinds that MAD-X looks up in the same places, and which therefore cannot share a name. */
const RIVALS: OccurrenceKind[][] = [
  ["element", "sequence", "block"],
  ["macro", "label"],
];

/** The name at the cursor. Throws a UserError that explains why, if it cannot be renamed. */
export async function prepareRename(workspace: Workspace, snapshot: Snapshot, offset: number): Promise<Span> {
  const { start, end } = (await begin(workspace, snapshot, offset)).written;
  return { start, end };
}

/** The edits in every job that shares the name. Throws a UserError if any of them would then do something else. */
export async function rename(
  workspace: Workspace,
  snapshot: Snapshot,
  offset: number,
  name: string,
): Promise<FileEdits[]> {
  const { symbol, job, refuse } = await begin(workspace, snapshot, offset);
  const newKey = foldCase(name);
  refuse(whyNotAName(name, symbolFor(symbol.kind, newKey), snapshot.model));
  const reached = isParameter(symbol) ? [job] : await jobsSharing(workspace, job, symbol);
  if (typeof reached === "string") refuse(reached);
  const jobs = reached as ReachedJob[];
  for (const other of jobs.slice(1)) refuse(await whyBuilt(other, symbol));
  for (const each of newKey === symbol.key ? [] : jobs) {
    refuse(await whyTaken(each, symbol, name));
    refuse(whyOtherSelection(symbol, newKey, each.model));
  }
  const all = distinctPlaces(jobs.flatMap(({ references }) => references.filter(({ built }) => !built)));
  const meant = all.filter((reference) => !isAccident(reference));
  const files = new Map(meant.map(({ file }) => [file.path, { file, edits: [] as Edit[] }]));
  for (const { file, start, end, occurrence } of meant) {
    const keepsLowerCase = occurrence.isQuoted && occurrence.text === occurrence.key;
    files.get(file.path)!.edits.push({ start, end, text: keepsLowerCase ? newKey : name });
  }
  for (const { file } of files.values()) refuse(whyNotEditable(workspace, file, snapshot.file));
  const edits = new Map([...files].map(([path, { edits }]) => [path, edits]));
  const trial = { symbol, newKey, edits, mendsMacro: meant.length < all.length };
  for (const { model, files } of jobs) refuse(await runInSlices(whyOtherOutcome(trial, model, files, workspace.store)));
  // A file that is reached by a link and by its own path is edited once; by the path that is open, if one is.
  const byOpenness = [...files.values()].sort(
    (a, b) => +workspace.isOpen(a.file.path) - +workspace.isOpen(b.file.path),
  );
  const identityOf = (path: string): string => fileSystem().info(path)?.identity ?? path;
  return [...new Map(byOpenness.map((entry) => [identityOf(entry.file.path), entry])).values()];
}

async function begin(workspace: Workspace, snapshot: Snapshot, offset: number): Promise<Renaming> {
  const { file, model } = snapshot;
  const found = symbolsAt(snapshot, offset);
  if (!found) throw new UserError("There is no name here to rename.");
  const { written } = found;
  const symbol = found.symbols[0]!;
  const refuse = (reason: string | undefined): void => {
    if (reason) throw new UserError(`Cannot rename \`${file.text.slice(written.start, written.end)}\`: ${reason}.`);
  };
  refuse(whyNotRenamable(written, symbol, model));
  if (isParameter(symbol))
    return {
      written,
      symbol,
      refuse,
      job: { model, files: [file], references: searchParameter(written, file, model) },
    };
  const job = await searchJob(workspace, model, symbol);
  refuse(await whyBuilt(job, symbol));
  if (!job.references.some((each) => each.file.path === file.path && each.start === written.start))
    refuse("the macro builds other names from this argument");
  // A variable that nothing sets is a knob at zero, unless a file that we cannot see may set it.
  const mayBeUnset = symbol.kind === "variable" && !model.incompleteFrom;
  if (!mayBeUnset && !job.references.some(({ occurrence }) => occurrence.access === "definition"))
    refuse("its definition is not in the files of this job that could be read");
  return { written, symbol, job, refuse };
}

async function whyBuilt({ references, model }: ReachedJob, symbol: Symbol): Promise<string | undefined> {
  const built = references.find((reference) => reference.built?.isWhole === false)?.built;
  return built ? builtBy(built) : runInSlices(whyHiddenUse(symbol, model));
}

async function whyTaken(
  { model, files, references }: ReachedJob,
  symbol: Symbol,
  name: string,
): Promise<string | undefined> {
  const key = foldCase(name);
  if (isParameter(symbol)) {
    const owner = statementAt(files[0]!.script, references[0]!.occurrence.declaredAt!)!.statement;
    const isTaken = "parameters" in owner && owner.parameters.some((parameter) => parameter.key === key);
    return isTaken ? `\`${name}\` is already the name of another parameter` : undefined;
  }
  const rivals = (RIVALS.find((kinds) => kinds.includes(symbol.kind)) ?? [symbol.kind]).map((kind) =>
    symbolFor(kind, key),
  );
  const found = (await runInSlices(search(rivals, files, model)))!;
  const taken = found.find(({ occurrence }) => occurrence.access === "definition") ?? found[0];
  return taken && `\`${name}\` is already the name of ${NOUNS[taken.occurrence.kind]}, at ${where(taken)}`;
}

/** MAD-X replaces the parameter `a` in `value` too. The author meant the command, so its letters stay. */
function isAccident({ word }: Reference): boolean {
  if (!word) return false;
  if (word.kind === "attribute") return word.facts?.attributes.has(word.key) ?? false;
  if (word.kind === "function") return functionNames.has(word.key) || lookupFunctionNames.has(word.key);
  return word.kind === "keyword" || (["command", "element"].includes(word.kind) && findCommand(word.key) !== undefined);
}

function whyNotEditable(workspace: Workspace, { path, format }: SourceFile, origin: SourceFile): string | undefined {
  const isInside = (file: string): boolean => workspace.finder.folders.some((folder) => isUnder(folder, file));
  if (isInside(origin.path) && !isInside(path))
    return `it occurs in ${path}, outside the workspace, where other jobs may rely on it. Add that folder to the workspace`;
  if (format.encoding === "latin1" && !workspace.isOpen(path))
    return `it occurs in ${basename(path)}, which is not UTF-8, so the editor would corrupt it. First reopen that file with the correct encoding`;
  return undefined;
}
