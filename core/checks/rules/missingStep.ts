import { PREPARATIONS } from "../../catalog";
import { isAllSeen } from "../../model";
import type { Rule } from "../rule";
import { atHead, lastBefore, nameOf, runsOf } from "../runs";
import { addingStatement, RING } from "../wording";

export const rule: Rule = {
  code: "missing-step",
  severity: "error",
  explanation:
    "A command needs another command to run first, and that command has not run. APERTURE, CORRECT, IBS, TOUSCHEK, SIXTRACK and SODD need a TWISS; PTC needs a layout; tracking needs a particle. MAD-X skips the command or stops.",
  bad: `${RING}aperture;\n`,
  good: `${RING}twiss;\naperture;\n`,
  check(context) {
    const { model } = context;
    const explained = new Set(
      [...context.incidents("outside-block"), ...context.incidents("no-use")].map(({ site }) => site.statement),
    );
    for (const { madeBy, lostBy, neededBy, unlessGiven = [] } of PREPARATIONS) {
      for (const run of runsOf(model, ...Object.keys(neededBy))) {
        const { site, settings, name, use } = run;
        if (site.uncertainty || explained.has(site.statement) || unlessGiven.some((each) => settings.has(each)))
          continue;
        const loss = lostBy.includes("use") ? use?.site : lastBefore(runsOf(model, ...lostBy), site.step)?.site;
        const maker = lastBefore(runsOf(model, ...madeBy), site.step);
        const since = loss && !loss.uncertainty ? loss.step : -1;
        if ((maker && maker.site.step > since) || !isAllSeen(model, since, site.step)) continue;
        const needed = madeBy[0]!;
        const loser = loss?.statement.kind === "command" ? loss.statement.head.key.toUpperCase() : "";
        const outcome = neededBy[name] === "stops" ? "MAD-X stops" : "MAD-X skips the command";
        context.report(atHead(run), {
          message: `${nameOf(run)} needs ${needed.toUpperCase()} before it${maker ? `, but after the last ${loser}` : ""}. ${outcome}.`,
          quickFix: needed === "twiss" ? addingStatement(run, "twiss;") : undefined,
          related: maker ? [[loss, `This ${loser} discards the earlier result`]] : [],
        });
        explained.add(site.statement);
      }
    }
  },
};
