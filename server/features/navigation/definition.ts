import { asOf, historyOf, placeOf, Scope, type Model, type Site, type Steps, type Version } from "../../../core/model";
import type { Place } from "../../../core/project";
import { expansionsAt, occurrencesOfSite, type Occurrence } from "../occurrences/occurrences";
import type { Snapshot } from "../snapshot";
import type { Workspace } from "../workspace";
import { filesOfJob, unlessUnreadable } from "./jobFiles";
import { pathsNamedBy } from "./links";
import { distinctPlaces } from "./references";
import { search } from "./search";
import { isParameter, symbolOf, symbolsAt, type Symbol } from "./symbol";

/** A loop repeats the same few definitions. */
const MAX_EXECUTIONS = 500;

interface Definition extends Version<Definition> {
  site: Site | undefined;
  origin?: string;
}

/** The definitions that hold where the name at the cursor is read; if the job reaches none, all that it has. */
export function* definitionsAt(workspace: Workspace, snapshot: Snapshot, offset: number): Steps<Place[]> {
  const { file, model } = snapshot;
  const found = symbolsAt(snapshot, offset);
  if (!found) return [];
  const { written, symbols } = found;
  if (isParameter(written))
    return [{ file, start: written.declaredAt!, end: written.declaredAt! + written.key.length }];
  if (written.kind === "file") {
    return pathsNamedBy(snapshot, written).flatMap((path) => {
      const target = unlessUnreadable(() => workspace.store.load(path, model.job.templateValues));
      return target ? { file: target, start: 0, end: 0 } : [];
    });
  }
  if (written.access === "definition") return [{ file, start: written.start, end: written.end }];
  const executions = written.isBuilt
    ? expansionsAt(snapshot, offset, MAX_EXECUTIONS)
    : snapshot
        .sitesAt(offset)
        .slice(0, MAX_EXECUTIONS)
        .map((site) => ({ site, occurrence: written }));
  if (written.kind === "attribute") {
    const moments = executions.length ? executions : [{ occurrence: written, site: undefined }];
    const places = moments.flatMap(({ occurrence, site }) => settingOf(occurrence, site, model) ?? []);
    return distinctPlaces(places.map((place) => snapshot.current(place)));
  }
  const reaching = new Map<Site, Symbol>();
  for (const { occurrence, site } of executions) {
    const symbol = symbolOf(occurrence, model);
    for (const each of sitesReaching(latestOf(symbol, model), site.step, occurrence.isDeferred))
      reaching.set(each, symbol);
    if (reaching.size > MAX_EXECUTIONS) break;
    yield;
  }
  if (reaching.size)
    return distinctPlaces([...reaching].map(([site, { key }]) => snapshot.current(definingPlace(site, key, model))));
  if (["command", "function", "keyword", "value"].includes(written.kind)) return [];
  const all = yield* search(symbols, filesOfJob(workspace, model), model);
  return distinctPlaces(
    all.filter(({ occurrence }) => occurrence.access === "definition").map((place) => snapshot.current(place)),
  );
}

function latestOf({ kind, key }: Symbol, model: Model): Definition | undefined {
  if (kind === "sequence") return model.lines.get(key) ?? model.sequences.get(key);
  const { variables: variable, elements: element, macros: macro, blocks: block, tables: table } = model;
  const maps: Record<string, { get(key: string): Definition | undefined }> = { variable, element, macro, block, table };
  return maps[kind]?.get(key);
}

/** A deferred expression also reads what is assigned later. Under an unknown condition, the one before may hold. */
function sitesReaching(latest: Definition | undefined, step: number, isDeferred = false): Site[] {
  const isWritten = ({ site, origin = "assignment" }: Definition): boolean =>
    site !== undefined && origin === "assignment";
  const versions = isDeferred ? historyOf(latest).filter((version) => version.step >= step) : [];
  for (let version = asOf(latest, step - 1); version; version = version.previous) {
    versions.push(version);
    if (isWritten(version) && !version.site!.uncertainty) break;
  }
  return versions.filter(isWritten).map(({ site }) => site!);
}

/** The name in the statement that defines it; failing that, as for the table of a plain TWISS, its first word. */
export function definingPlace(site: Site, key: string, model: Model): Place {
  const names = occurrencesOfSite(site, model);
  const name = names.find((each) => each.key === key && each.access !== "read") ?? names[0];
  return name ? { file: site.file, start: name.start, end: name.end } : placeOf(site);
}

/** Where `owner->attribute` got its value, or else where the owner is defined. */
function settingOf({ owner = "", key, access }: Occurrence, site: Site | undefined, model: Model): Place | undefined {
  if (access !== "read") return undefined;
  const scope = new Scope(model, site ? site.step - 1 : Infinity);
  const end = new Scope(model);
  const element = scope.element(owner) ?? scope.block(owner) ?? end.element(owner) ?? end.block(owner);
  const origin = owner === "beam" ? scope.beam().site : element && (scope.setting(element, key) ?? element).site;
  return origin && definingPlace(origin, key, model);
}
