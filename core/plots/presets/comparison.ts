import { headerText, numbersOf, type Table } from "../../../grammars/tfs";
import { nameColumn } from "../../tables";
import type { Colour } from "../figure/colours";
import type { CurveSpec, NamedPlot, PanelSpec } from "../spec";
import { line, stacked } from "./optics";

const MAX_OVERLAYS = 60;

/** For a table that `differenceTable` made. */
export function comparisonPlots(table: Table): NamedPlot[] {
  const x = ["S", "TURN"].find((name) => numbersOf(table, name)) ?? nameColumn(table)?.name ?? "row";
  if (headerText(table, "TYPE") !== "DIFF") return [];
  const panel = (curves: CurveSpec[], label?: string, weight?: number): PanelSpec => ({
    x,
    axes: [{ curves, label }],
    weight,
  });
  const planes = (curves: (plane: string, colour: Colour) => CurveSpec[], needs: string): CurveSpec[] =>
    (["blue", "red"] as const).flatMap((colour, index) =>
      numbersOf(table, needs.replace("?", "XY"[index]!)) ? curves("xy"[index]!, colour) : [],
    );
  const overlay = (name: string, colour: Colour, reference = colour): CurveSpec[] => [
    { ...line(`${name}.A`, reference), line: "dashed" },
    line(`${name}.B`, colour),
  ];
  const difference = (name: string, colour: Colour): CurveSpec => ({
    ...line(`${name}.DIFF`, colour),
    yError: numbersOf(table, `${name}.ERR`) && `${name}.ERR`,
  });
  const compared = table.columns.flatMap(({ name }) =>
    name.endsWith(".DIFF") ? [name.slice(0, -".DIFF".length)] : [],
  );
  return [
    ...stacked("beating", "β-beating and phase", [
      panel(
        planes((plane, colour) => [line(`100*bb${plane}`, colour, `Δβ_{${plane}}/β_{${plane}}`)], "BB?"),
        "Δβ/β [%]",
      ),
      panel(planes((plane, colour) => [difference(`mu${plane}`, colour)], "MU?.DIFF")),
    ]),
    ...stacked("overlay", "β overlaid", [panel(planes((plane, colour) => overlay(`bet${plane}`, colour), "BET?.A"))]),
    ...compared
      .slice(0, MAX_OVERLAYS)
      .flatMap((name) =>
        stacked(`overlay-${name.toLowerCase()}`, `${name} overlaid`, [
          panel(overlay(name, "blue", "orange"), undefined, 2),
          panel([difference(name, "green")]),
        ]),
      ),
  ];
}
