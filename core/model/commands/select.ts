import type { Command } from "../../../grammars/madx";
import { textSetting } from "../entities";
import { Unknown } from "../value";
import type { Handler } from "./dispatch";

export const selectCommands: Record<string, Handler> = {
  select: ({ state, now, report }, run) => {
    if (!run.settings.has("flag") && !run.site.uncertainty)
      report("required-attribute", (run.site.statement as Command).head, { attribute: "flag", fatal: false });
    const flag = textSetting(run, "flag") ?? "";
    if (!flag && !(run.settings.get("flag")?.value instanceof Unknown)) return;
    // For INTERPOLATE, a CLEAR with a filter only takes those elements out.
    const isPartial =
      flag === "interpolate" && ["sequence", "range", "class", "pattern"].some((name) => run.settings.has(name));
    const clears = run.settings.get("clear")?.value === 1 && !isPartial;
    state.selections.set(flag, { step: now, previous: state.selections.getByKey(flag), run, clears });
  },
};
