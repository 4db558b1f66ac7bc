import { madxNumber } from "../../../core/project";
import { createTable, type Table } from "../../../grammars/tfs";
import { plotHeaders } from "../../../core/plots";
import { beatingColumns, referenceColumns } from "../process/beating";
import { assignment } from "../process/definitions";
import { tunesOf, type Change, type KnobResult } from "./makeKnob";

export const CHANGE_TABLE = "changeparameters.tfs";

export function changeFiles(
  changes: (Change & { sequence: string })[],
  knobName: string,
): Record<string, Table | string> {
  const delta = ({ nominal, rematched }: Change): number => rematched - nominal;
  const lines = (some: Change[], text: (change: Change) => string): string =>
    some.map((each) => assignment(each.name, text(each))).join("");
  const frozen = lines(
    changes.filter(({ wasDeferred }) => wasDeferred),
    ({ name }) => name,
  );
  const table = createTable(
    {
      TYPE: "CHANGEPARAMETERS",
      KNOB: knobName,
      ...plotHeaders({ kind: "bars", title: "Changes", x: "NAME", y: ["DELTA"] }),
    },
    {
      NAME: changes.map(({ name }) => name),
      DELTA: changes.map(delta),
      NOMINAL: changes.map(({ nominal }) => nominal),
      BARE: changes.map(({ bare }) => bare),
      REMATCHED: changes.map(({ rematched }) => rematched),
      SEQUENCE: changes.map(({ sequence }) => sequence),
    },
  );
  return {
    [CHANGE_TABLE]: table,
    "absolute.str": lines(changes, ({ rematched }) => madxNumber(rematched)),
    "delta.str":
      (frozen && `! These are deferred, and would otherwise follow each other's changes.\n${frozen}\n`) +
      lines(changes, (change) => `${change.name} + ${madxNumber(delta(change))}`),
  };
}

export function opticsTable({ stages, recipe }: KnobResult): Table {
  const { nominal, bare, rematched } = stages;
  const headers = Object.entries(stages as unknown as Record<string, Table | undefined>).flatMap(([stage, table]) =>
    table ? tunesOf(table).map((tune, plane) => [`Q${plane + 1}_${stage.toUpperCase()}`, tune] as const) : [],
  );
  const curves = (name: string): string[] => [...(bare ? [`${name}_BARE`] : []), `${name}_REMATCHED`];
  const title = `β-beating${recipe.sequence ? ` of ${recipe.sequence}` : ""}`;
  return createTable(
    {
      TYPE: "KNOB",
      ...Object.fromEntries(headers),
      ...recipe.assess?.(stages).headers,
      ...plotHeaders({ kind: "line", title, x: "S", y: ["BBX", "BBY"].flatMap(curves), yLabel: "Δβ/β" }),
    },
    {
      ...referenceColumns(nominal),
      ...(bare && beatingColumns(nominal, bare, "_BARE")),
      ...beatingColumns(nominal, rematched, "_REMATCHED"),
    },
  );
}
