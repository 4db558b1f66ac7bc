import { dependenciesOf, Scope, textSetting, valueSpan, type CommandRun, type Formula, type Model } from "../../model";
import { Misspellings } from "../misspelling";
import type { Rule } from "../rule";
import { didYouMean, quoted, RING } from "../wording";

const MATCH = "match, sequence=ring;\nvary, name=kf, step=1e-4;\nglobal, q1=0.03;\nlmdif;\nendmatch;\n";

export const rule: Rule = {
  code: "idle-vary",
  severity: "warning",
  explanation:
    "VARY names a variable that no `:=` expression uses. MAD-X varies it, but nothing else changes. Most often the element took its value with `=`, or the name is misspelt. A MATCH without `use_macro` also ignores changes of a BETA0 block, and it ignores changes of a position or length unless it has `vlength`.",
  bad: `${RING}kf = 0.3;\nqf, k1=kf;\n${MATCH}`,
  good: `${RING}kf = 0.3;\nqf, k1:=kf;\n${MATCH}`,
  check(context) {
    const { model } = context;
    if (model.incompleteFrom) return;
    const graph = dependenciesOf(model);
    const isAssembled = model.commands.some(({ name }) => name === "add2expr");
    let usesMacros = false;
    let match: CommandRun | undefined;
    for (const run of isAssembled ? [] : model.commands) {
      if (run.name === "match") match = run;
      if (run.name === "match")
        usesMacros = run.settings.has("use_macro") || run.settings.has("use_ptcknob") || run.settings.has("deltap");
      const key = run.name === "vary" && !usesMacros ? textSetting(run, "name") : undefined;
      if (!key || !/^[a-z][\w.]*$/.test(key)) continue;
      const span = valueSpan(run.settings.get("name")!);
      if (graph.isInFormula(key)) {
        const message = match && whyNotFollowed(model, match, key);
        if (message) context.report({ site: run.site, span }, { message, cause: key });
        continue;
      }
      const meant = new Misspellings(model).meantBy(key, true);
      const { hint, quickFix } = didYouMean(span, meant && graph.isInFormula(meant.key) ? meant.name : undefined);
      context.report(
        { site: run.site, span },
        {
          message: `No \`:=\` expression uses ${quoted(key)}, so varying it changes nothing.${hint}`,
          quickFix,
          cause: key,
        },
      );
    }
  },
};

/** Only for a variable that drives nothing else, directly or through other variables. */
function whyNotFollowed(model: Model, match: CommandRun, key: string): string | undefined {
  const graph = dependenciesOf(model);
  const isFixed = (formula: Formula): boolean => ["beta0", "position"].includes(roleOf(formula));
  if (!graph.readersOf(key).every((formula) => isFixed(formula) || roleOf(formula) === "variable")) return undefined;
  const roles = [...graph.followersOf(new Scope(model, match.site.step), key).formulas].map(roleOf);
  const only = (role: string): boolean =>
    roles.includes(role) && roles.every((each) => each === role || each === "variable");
  if (only("beta0"))
    return `${quoted(key)} is used only in a BETA0 block, which MATCH reads once, so varying it changes nothing. Vary \`betx\` and the other initial values by name, or match with \`use_macro\`.`;
  if (only("position") && !match.settings.has("vlength"))
    return `${quoted(key)} only moves elements, and MATCH does not place them again, so varying it changes nothing. Add \`vlength\` to MATCH.`;
  return undefined;
}

function roleOf({ site: { statement }, expression }: Formula): string {
  if (statement.kind === "assignment") return statement.target.kind === "name" ? "variable" : "other";
  if (statement.kind !== "command") return "other";
  if (statement.head.key === "beta0") return "beta0";
  const at = statement.arguments.find(({ name }) => name?.key === "at");
  return at && at.start <= expression.start && expression.end <= at.end ? "position" : "other";
}
