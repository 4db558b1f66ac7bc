import { attributeRole, suggest } from "../../catalog";
import { historyOf, placesOf, splitOccurrence, valueSpan, type Use } from "../../model";
import type { Context, Rule } from "../rule";
import { quoted, RING } from "../wording";
import { counted } from "../../numerics";

export const rule: Rule = {
  code: "unknown-range",
  severity: "warning",
  explanation:
    "A range or place names something that is not in the sequence. MAD-X ignores the range, or selects nothing. Each end of a range is written as `#s`, `#e`, `name` or `name[2]`; there are no positions such as `#3`.",
  bad: `${RING}twiss, range=#1/#2, betx=1, bety=1;
`,
  good: `${RING}twiss, range=qf/qd, betx=1, bety=1;
`,
  check(context) {
    const { model } = context;
    for (const run of model.commands) {
      for (const setting of run.settings.values()) {
        const { attribute, value, site } = setting;
        if (typeof value !== "string" || attributeRole(run.name, attribute) !== "range" || value.includes(","))
          continue;
        // SELECT and SAVEBETA may come before the USE that they are meant for.
        const appliesAtOnce = run.name === "use" || (APPLY_AT_ONCE.includes(run.name) && !run.settings.has("sequence"));
        const uses = appliesAtOnce && run.use ? [run.use] : model.uses;
        const fault = placesOf(value)
          .map((end) => faultOf(context, end, uses))
          .find(Boolean);
        const outcome = run.name === "select" ? "MAD-X selects nothing with it." : "MAD-X warns and ignores it.";
        if (fault) context.report({ site, span: valueSpan(setting) }, { message: `${fault} ${outcome}`, cause: fault });
      }
    }
    for (const incident of context.incidents("table-read")) {
      const { lookup, table, site } = incident;
      const [, row, column] = lookup.words;
      if (
        lookup.callee.key !== "table" ||
        !column ||
        table?.type !== "twiss" ||
        table.columns?.includes(row!.key) ||
        !table.columns?.includes(column.key)
      )
        continue;
      const fault = row!.key.startsWith("#")
        ? `A row is named as in \`ring$end\`, not ${quoted(row!.key)}.`
        : faultOf(context, row!.key, model.uses);
      if (fault) context.report({ site, span: row! }, { message: `${fault} MAD-X warns and reads 0.`, cause: fault });
    }
  },
};

const APPLY_AT_ONCE = ["twiss", "observe", "aperture"];

function faultOf({ model }: Context, end: string, uses: readonly Use[]): string | undefined {
  if (/^#\d/.test(end)) return `${quoted(end)} is not a valid place: a range accepts \`#s\`, \`#e\` and names.`;
  const { key, occurrence } = splitOccurrence(end);
  const isBeyondUs =
    !/^[a-z][\w.$]*$/.test(key) ||
    /^drift_\d+$|^full$/.test(key) ||
    Number.isNaN(occurrence) ||
    model.incompleteFrom !== undefined;
  if (isBeyondUs || uses.length === 0 || uses.some(({ layout }) => layout.unknown ?? layout.has(end))) return undefined;
  // MAKETHIN and SEQEDIT work on sequences that no USE of ours has seen.
  if (
    uses === model.uses &&
    [...model.sequences.values()]
      .flatMap(historyOf)
      .some(
        ({ unknown, placements }) =>
          unknown ?? placements.some((each) => each.key === key && each.occurrence === occurrence),
      )
  )
    return undefined;
  const { layout, sequence } = uses.at(-1)!;
  const count = layout.count(key);
  const meant = count
    ? undefined
    : suggest(
        key,
        layout.nodes.map(({ element }) => element.key),
      );
  return count
    ? `${quoted(sequence.name)} contains ${quoted(key)} only ${counted(count, "time")}.`
    : `${quoted(key)} is not in ${quoted(sequence.name)}${meant ? `, though ${quoted(meant)} is` : ""}.`;
}
