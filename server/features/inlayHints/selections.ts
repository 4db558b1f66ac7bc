import { execOf, finish, placeOf } from "../../../core/model";
import { counted } from "../../../core/numerics";
import type { Span } from "../../../grammars/madx";
import { sitesByStart } from "../moments";
import { namesSelectedAt } from "../selections";
import { Snapshot } from "../snapshot";
import type { Hint } from "./hint";

const MOST_NAMED = 40;

/** How many elements each SELECT selects. The tooltip names them. */
export function selectionHints(snapshot: Snapshot, span: Span): Hint[] {
  return [...finish(sitesByStart(snapshot, span)).values()].flatMap(([site, again]) => {
    const names = site && !again && !execOf(site) ? namesSelectedAt(snapshot.model, site) : undefined;
    if (!site || !names) return [];
    const distinct = [...new Set(names)];
    const more = distinct.length > MOST_NAMED ? `, and ${distinct.length - MOST_NAMED} more` : "";
    return {
      offset: placeOf(site).end,
      label: counted(names.length, "element"),
      tooltip: names.length ? distinct.slice(0, MOST_NAMED).join(", ") + more : "It selects nothing.",
    };
  });
}
