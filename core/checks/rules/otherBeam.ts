import { effectsOf } from "../../catalog";
import { isAllSeen, Scope, textSetting, type CommandRun } from "../../model";
import type { Context, Rule } from "../rule";
import { atHead, between, firstAfter, onceEach, runsOf } from "../runs";
import { addingAttribute, quoted, RING } from "../wording";

const OWN = `${RING}beam, sequence=ring, particle=proton, energy=20;\n`;
const ENERGIES = ["energy", "pc", "gamma", "beta", "brho"];

export const rule: Rule = {
  code: "other-beam",
  severity: "info",
  explanation:
    "BEAM changes one beam, but the next command uses a different one. A sequence that has its own beam ignores the default beam. The beam of a sequence also starts as 1 GeV positrons, not as a copy of the default beam; this case is reported as a warning.",
  bad: `${OWN}beam, energy=100;\ntwiss;\n`,
  good: `${OWN}beam, sequence=ring, energy=100;\ntwiss;\n`,
  check(context) {
    const { model } = context;
    const beams = runsOf(model, "beam");
    if (!beams.some(({ settings }) => settings.has("sequence"))) return;
    const users = model.commands.filter(({ name, use }) => use && effectsOf(name).computesOptics);
    for (const run of onceEach(beams)) {
      const user = firstAfter(users, run.site.step);
      if (!user || run.site.uncertainty || !isAllSeen(model, run.site.step, user.site.step)) continue;
      const { key, name } = user.use!.sequence;
      const own = between(beams, run.site.step, user.site.step).filter((each) => textSetting(each, "sequence") === key);
      if (textSetting(run, "sequence") === key) checkOwnBeam(context, [run, ...own], key);
      else if (run.settings.size && !run.settings.has("sequence") && !own.length) {
        const before = new Scope(model, run.site.step - 1);
        const [kept, old, changed] = [before.beam(key), before.beam(), new Scope(model, run.site.step).beam()];
        const differs = [...run.settings.keys()].some((attribute) => {
          const [a, b] = [kept.values[attribute], changed.values[attribute]];
          return typeof a === "number" && typeof b === "number" && a !== b;
        });
        if (kept === old || !differs) continue;
        context.report(atHead(run), {
          message: `${quoted(name)} has its own beam, which keeps its values. This changes only the default beam.`,
          quickFix: addingAttribute(run, `sequence=${name}`),
          related: [[user.site, `${name} is used here`]],
        });
      }
    }
  },
};

function checkOwnBeam(context: Context, runs: CommandRun[], key: string): void {
  const [first] = runs as [CommandRun];
  const before = new Scope(context.model, first.site.step - 1);
  const common = before.beam();
  if (before.beam(key) !== common || !common.site || !isAllSeen(context.model, -1, first.site.step)) return;
  const lacks = (attributes: string[]): boolean =>
    !runs.some(({ settings }) => attributes.some((attribute) => settings.has(attribute)));
  const { energy } = common.values;
  const lost = [
    lacks(["particle", "mass"]) && common.particle !== "positron" && "positrons",
    lacks(ENERGIES) && typeof energy === "number" && energy !== 1 && "1 GeV",
  ].filter(Boolean);
  if (!lost.length) return;
  context.report(atHead(first), {
    message: `The beam of a sequence does not inherit from the default beam, so this one has ${lost.join(" of ")}. Give \`particle\` and the energy here too.`,
    severity: "warning",
    related: [[common.site, "The default beam is set here"]],
  });
}
