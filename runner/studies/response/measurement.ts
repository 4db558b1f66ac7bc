// All that a fit is held to, as one vector: the response column by column, then each monitor's dispersion, then the tunes.
import { percentile, rms } from "../../../core/numerics";
import { foldCase } from "../../../grammars";
import { headerNumber, numbersOf, type Table } from "../../../grammars/tfs";
import type { FitStudy } from "../format/response";
import type { StudyFile } from "../format/studyFile";
import { InputTable } from "../inputTable";
import type { Elements } from "../process/elements";
import { PLANES, type Layout } from "./devices";

/** With no uncertainty given, that of the response is taken as this share of its rms. */
const USUAL_UNCERTAINTY = 0.01;

export class Measurement {
  /** The typical uncertainty of the response over that of each value. It is 0 in a gap, and for an outlier. */
  readonly weights: Float64Array;

  private constructor(
    readonly layout: Layout,
    readonly values: Float64Array,
    uncertainties: number[],
    readonly hasDispersion: boolean,
    readonly hasTunes: boolean,
  ) {
    const typical = percentile(uncertainties.slice(0, layout.monitors.length), 50);
    this.weights = values.map((value, at) => (Number.isFinite(value) ? typical / uncertainties[at]! : 0));
  }

  static async read(
    study: FitStudy,
    file: StudyFile,
    input: InputTable,
    elements: Elements,
    layout: Layout,
    matrix: Float64Array,
  ): Promise<Measurement> {
    const ofMonitors = monitorUncertainties(
      study,
      file,
      input,
      layout,
      USUAL_UNCERTAINTY * rms(matrix.filter(Number.isFinite)),
    );
    const more = [...(await dispersionIn(study, file, elements, layout)), ...tunesIn(study, elements.table)];
    const values = Float64Array.from([...matrix, ...more.map(([value]) => value)]);
    const uncertainties = [...layout.steerers.flatMap(() => ofMonitors), ...more.map(([, uncertainty]) => uncertainty)];
    return new Measurement(layout, values, uncertainties, Boolean(study.dispersion), Boolean(study.tunes));
  }

  get matrixSize(): number {
    return this.layout.monitors.length * this.layout.steerers.length;
  }

  /** The places of all that one monitor reads. */
  entriesOfMonitor(index: number): Int32Array {
    const { monitors, steerers } = this.layout;
    return Int32Array.from(
      { length: steerers.length + Number(this.hasDispersion) },
      (_, column) => column * monitors.length + index,
    );
  }

  /** What follows the response, as a twiss table with DX and DY has it. */
  opticsIn(twiss: Table): number[] {
    return [
      ...(this.hasDispersion ? this.layout.monitors.map(({ plane, row }) => numbersOf(twiss, `d${plane}`)![row]!) : []),
      ...(this.hasTunes ? ["Q1", "Q2"].map((name) => headerNumber(twiss, name)!) : []),
    ];
  }

  weighted(vector: Float64Array): Float64Array {
    return vector.map((value, at) => (this.weights[at] ? value * this.weights[at] : 0));
  }
}

function monitorUncertainties(
  { uncertainty }: FitStudy,
  file: StudyFile,
  input: InputTable,
  { monitors }: Layout,
  usual: number,
): number[] {
  const column = numbersOf(input.table, "UNCERTAINTY");
  const byName = new Map(
    Object.entries(typeof uncertainty === "number" ? { default: uncertainty } : (uncertainty ?? {})).map(
      ([name, value]) => [foldCase(name), value],
    ),
  );
  const namesOf = ({ label, plane }: Layout["monitors"][number]): string[] => [`${label}:${plane}`, label];
  const unknown = [...byName.keys()].find(
    (name) => name !== "default" && !monitors.some((each) => namesOf(each).includes(name)),
  );
  if (unknown) throw file.error(["uncertainty", unknown], `the measurement has no monitor ${unknown}.`);
  return monitors.map((monitor, row) => {
    const listed = column?.[row] ?? NaN;
    if (listed <= 0) input.refuse(`has an UNCERTAINTY that is not above 0 in row ${row + 1}.`);
    const [ofPlane, ofMonitor] = namesOf(monitor).map((name) => byName.get(name));
    return ofPlane ?? ofMonitor ?? (listed || byName.get("default")) ?? (usual || 1);
  });
}

async function dispersionIn(
  { dispersion }: FitStudy,
  file: StudyFile,
  elements: Elements,
  { monitors }: Layout,
): Promise<[number, number][]> {
  if (!dispersion) return [];
  const at = ["dispersion", "table"];
  const input = await InputTable.read(file, at, dispersion.table);
  const rows = new Map(input.texts("NAME").map((name, row) => [foldCase(name), row]));
  const found = monitors.map(({ label, plane }): [number, number] => {
    const cell = (column: string): number => numbersOf(input.table, column)?.[rows.get(label) ?? -1] ?? NaN;
    return [cell(`d${plane}`), Math.abs(cell(`errd${plane}`)) || dispersion.uncertainty];
  });
  for (const name of rows.keys()) if (!/^drift_/.test(name)) elements.find(name, at);
  return found.some(([value]) => Number.isFinite(value))
    ? found
    : input.refuse("has no DX or DY for any monitor of the response.");
}

/** A measured tune is taken with the integer part that brings it nearest to the model's. */
function tunesIn({ tunes }: FitStudy, twiss: Table): [number, number][] {
  if (!tunes) return [];
  return PLANES.map((plane, index) => [
    tunes[plane] + Math.round(headerNumber(twiss, `Q${index + 1}`)! - tunes[plane]),
    tunes.uncertainty,
  ]);
}
