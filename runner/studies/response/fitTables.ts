import { createTable, type Table } from "../../../grammars/tfs";
import { plotHeaders } from "../../../core/plots";
import { beatingColumns, referenceColumns } from "../process/beating";
import type { Iteration } from "../../../core/numerics";
import type { Parameter } from "./parameters";
import type { Outlier } from "./outliers";

const QUANTITIES: Record<Parameter["group"], string> = {
  quadrupoles: "ΔK1L [1/m]",
  multipoles: "ΔK1L [1/m]",
  variables: "Change",
  monitorGains: "Gain error",
  steererGains: "Gain error",
  monitorRolls: "Roll [rad]",
};

/** `count` is the number of measured entries. */
export function iterationTable(iterations: Iteration[], count: number): Table {
  return createTable(
    {
      TYPE: "ITERATIONS",
      ...plotHeaders({ kind: "line", x: "ITERATION", y: ["RMS"], yLabel: "rms residual [m/rad]" }),
    },
    {
      ITERATION: Int32Array.from(iterations, ({ number }) => number),
      COST: iterations.map(({ cost }) => cost),
      RMS: iterations.map(({ residualNorm }) => residualNorm / Math.sqrt(count)),
      STEP: iterations.map(({ stepNorm }) => stepNorm),
      DAMPING: iterations.map(({ damping }) => damping),
    },
  );
}

export function parameterTable(
  parameters: Parameter[],
  values: number[],
  errors: number[],
  headers: Record<string, number>,
): Table {
  return createTable(
    {
      TYPE: "FIT",
      ...headers,
      ...plotHeaders({
        kind: "bars",
        title: "Fitted changes",
        x: "NAME",
        y: ["CHANGE"],
        yErrors: ["ERROR"],
        xLabel: "Parameter",
        panelBy: "QUANTITY",
      }),
    },
    {
      NAME: parameters.map(({ name }) => name.toUpperCase()),
      GROUP: parameters.map(({ group }) => group),
      VALUE: values,
      CHANGE: parameters.map(({ start }, index) => values[index]! - start),
      ERROR: errors,
      // READTABLE cannot take a plain space in a text.
      QUANTITY: parameters.map(({ group }) => QUANTITIES[group].replaceAll(" ", "\u00a0")),
    },
  );
}

export function beatingTable(nominal: Table, fitted: Table): Table {
  const plot = plotHeaders({
    kind: "line",
    title: "β-beating of the fitted model",
    x: "S",
    y: ["BBX", "BBY"],
    yLabel: "Δβ/β",
    below: ["DMUX", "DMUY"],
  });
  return createTable(
    { TYPE: "BEATING", ...plot },
    { ...referenceColumns(nominal), ...beatingColumns(nominal, fitted) },
  );
}

export function outlierTable(outliers: Outlier[]): Table {
  return createTable(
    { TYPE: "OUTLIERS" },
    {
      WHAT: outliers.map(({ name }) => name),
      ENTRIES: Int32Array.from(outliers, ({ entries }) => entries.length),
      FACTOR: outliers.map(({ factor }) => factor),
    },
  );
}
