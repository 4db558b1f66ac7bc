// A lattice is mostly written before its strengths are, so what holds at a statement is often not what the beam meets.
import type { Span } from "../../grammars/madx";
import { Scope, type Site, type Steps, type Use } from "../../core/model";
import type { Snapshot } from "./snapshot";

const SITES_BETWEEN_PAUSES = 1024;

export interface Later {
  scope: Scope;
  /** The USE at which it lies; absent at the end of the job. */
  use: Use | undefined;
}

/** When what has been defined so far takes effect: at the next USE, or at the end of a job that has none. */
export function whenUsed({ model, step }: Scope): Later | undefined {
  const use = model.uses.find(({ site }) => site.step > step);
  if (use) return { scope: new Scope(model, use.site.step), use };
  return model.uses.length || step >= model.lastStep ? undefined : { scope: new Scope(model), use: undefined };
}

/** The executions of the statements that start in a span of the snapshot's file, by that start. */
export function* sitesByStart({ model, file }: Snapshot, { start, end }: Span): Steps<Map<number, Site[]>> {
  const found = new Map<number, Site[]>();
  const source = model.files.get(file.path)?.source;
  let count = 0;
  for (const site of model.trace) {
    if (++count % SITES_BETWEEN_PAUSES === 0) yield;
    if (site.source !== source || site.base > end) continue;
    const at = site.base + site.statement.start;
    if (at > end || site.base + site.statement.end < start) continue;
    const sites = found.get(at);
    if (sites) sites.push(site);
    else found.set(at, [site]);
  }
  return found;
}
