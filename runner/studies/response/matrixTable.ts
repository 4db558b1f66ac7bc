// A response matrix is held column by column, in m/rad.
import { createTable, isText, type Table } from "../../../grammars/tfs";
import { plotHeaders } from "../../../core/plots";
import type { InputTable } from "../inputTable";
import type { Elements } from "../process/elements";
import { columnOf, planesOf, PLANES, type Layout } from "./devices";

export function matrixTable({ monitors, steerers }: Layout, matrix: Float64Array, title: string): Table {
  const columns = steerers.map(
    (steerer, index) =>
      [columnOf(steerer), matrix.subarray(index * monitors.length, (index + 1) * monitors.length)] as const,
  );
  return createTable(
    {
      TYPE: "ORM",
      ...plotHeaders({ kind: "heatmap", x: "NAME", title, xLabel: "Steerer", yLabel: "Response [m/rad]" }),
    },
    {
      NAME: monitors.map(({ label }) => label.toUpperCase()),
      PLANE: monitors.map(({ plane }) => plane.toUpperCase()),
      ...Object.fromEntries(columns),
    },
  );
}

export function readMatrix(input: InputTable, elements: Elements): { layout: Layout; matrix: Float64Array } {
  const planeNamed = (text: string): (typeof PLANES)[number] | undefined =>
    PLANES["xyhv".indexOf(text.toLowerCase() || "?") % 2];
  const planes = input.texts("PLANE");
  const monitors = input.texts("NAME").map((name, row) => ({
    ...elements.find(name, ["measured"])[0]!,
    plane:
      (planes[row]!.length === 1 && planeNamed(planes[row]!)) ||
      input.refuse(`has a PLANE other than X or Y in row ${row + 1}.`),
  }));
  const columns = input.table.columns.flatMap((column) =>
    isText(column) || /^(?:s|uncertainty)$/i.test(column.name) ? [] : column,
  );
  if (!columns.length) input.refuse("has no column for a steerer.");
  const steerers = columns.map(({ name }) => {
    const [, element = "", suffix] = /^(.*?)(?::([xyhv]))?$/is.exec(name)!;
    const place = elements.find(element, ["measured"])[0]!;
    const possible = planesOf(place).filter((plane) => !suffix || plane === planeNamed(suffix));
    if (possible.length > 1)
      input.refuse(`must name the column ${name} as ${name}:X or ${name}:Y, since it kicks in both planes.`);
    return {
      ...place,
      plane: possible[0] ?? input.refuse(`has a column ${name}, but a ${place.keyword} cannot give that kick.`),
    };
  });
  const matrix = new Float64Array(monitors.length * steerers.length);
  columns.forEach(({ values }, index) => matrix.set(values, index * monitors.length));
  return { layout: { monitors, steerers }, matrix };
}
