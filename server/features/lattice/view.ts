import { parseTfs, textsOf } from "../../../grammars/tfs";
import { inputFilesOf, type Model } from "../../../core/model";
import {
  curvesOf,
  curvesOfTable,
  editsFor,
  factsOf,
  floorFigure,
  htmlPage,
  Lattice,
  listCells,
  listColumns,
  madxRunOf,
  nameOf,
  opticsFigure,
  packFigure,
  rowClass,
  sequenceScript,
  sequenceWithId,
  totalsOf,
  tryValues,
  type Fact,
  type KnobValues,
  type Layer,
  type MadxRun,
} from "../../../core/lattice";
import { describeInstability } from "../../../core/optics";
import { readText, UserError, type Place } from "../../../core/project";
import type { Figure, Range } from "../../../core/plots";
import type { LatticeApi, ListQuery, Shown, SourcePlace, ViewQuery } from "../../../protocol";
import { inputsOf, MadxResult } from "./madxResult";
import { outlineOf } from "./outline";
import { placeOfSite, rowsAt, sourceOfRow } from "./places";

type Argument<Method extends keyof LatticeApi> = Parameters<LatticeApi[Method]>[0];

/** How the client names files. */
interface Files {
  pathOf(uri: string): string;
  locationOf(place: Place): SourcePlace;
}

/** The lattice as it is written, and with the sliders' values. */
interface Current {
  written: Lattice;
  tried: Lattice;
  values: KnobValues;
}

/** The server's side of one open view. All but `show` are about what was last shown. */
export class LatticeView implements LatticeApi {
  private latest: Current | undefined;
  private outlineId = "";
  private lastGood: Lattice | undefined;
  private frozen: Lattice | MadxResult | undefined;
  private madx: MadxResult | undefined;
  private running: { inputs: string[]; lattice: Lattice } | undefined;

  constructor(
    public model: Model,
    private readonly files: Files,
  ) {}

  show(query: ViewQuery): Shown {
    const { written, tried } = this.update(query);
    const { accuracy, caveats, instability, solution } = tried.optics;
    const { madx, frozen } = this;
    const figure = query.plot === "floor" ? floorFigure(tried) : this.curves(query.plot, query.zoom);
    return {
      outline: query.outline === this.outlineId ? undefined : outlineOf(this.outlineId, written, tried, madx?.table),
      moment: nameOf(written.sequenceAtStep).moment,
      figure: figure && packFigure(figure),
      facts: factsIn(madx?.verdict.replacesOurs ? madx : tried),
      frozenFacts: frozen && factsIn(frozen),
      accuracy,
      reasons: caveats.map(({ text, site }) => ({ text, place: site && this.files.locationOf(placeOfSite(site)) })),
      instability: instability && describeInstability(instability),
      isStale: !solution && !madx && this.lastGood !== undefined,
      madx: madx?.verdict,
      columns: listColumns(tried, !madx?.verdict.replacesOurs),
    };
  }

  locate(query: Argument<"locate">): { count: number; position: number } {
    const rows = this.listed(query);
    return { count: rows.length, position: rows.indexOf(query.row ?? -1) };
  }

  cells(query: Argument<"cells">): ReturnType<LatticeApi["cells"]> {
    const { tried } = this.current;
    const rows = this.listed(query).slice(query.first, query.first + query.count);
    return {
      rows,
      cells: rows.map((row) => listCells(tried, row, query.columns)),
      classes: rows.map((row) => rowClass(tried.rows[row]!)),
    };
  }

  nameOf(row: number): string {
    return this.current.tried.rows[row]?.name ?? (this.madx && textsOf(this.madx.table, "NAME")?.[row]) ?? "";
  }

  sourceOf(row: number): SourcePlace | undefined {
    const place = sourceOfRow(this.current.written.rows, row);
    return place && this.files.locationOf(place);
  }

  rowAt({ uri, position, current }: Argument<"rowAt">): number | undefined {
    const { sequenceAtStep, rows } = this.current.written;
    const found = rowsAt(sequenceAtStep.model, rows, this.files.pathOf(uri), position);
    return found.find((row) => row === current) ?? found[0];
  }

  freeze(isOn: boolean): void {
    const shown = this.madx?.verdict.replacesOurs ? this.madx : this.lastGood;
    this.frozen = isOn ? shown : undefined;
  }

  edits(): ReturnType<LatticeApi["edits"]> {
    const { written, values } = this.current;
    return editsFor(written, values).map((edit) => ({
      ...this.files.locationOf(edit),
      before: edit.file.text.slice(edit.start, edit.end),
      text: edit.text,
    }));
  }

  madxRun(): MadxRun {
    const { written, tried, values } = this.current;
    const run = madxRunOf(written.sequenceAtStep);
    this.running = { inputs: inputsOf(written, values), lattice: tried };
    const set = Object.fromEntries(editsFor(written, values).map(({ key, text }) => [key, text]));
    return { ...run, job: { ...run.job, set } };
  }

  madxResult(path: string | undefined): void {
    const { running } = this;
    this.madx =
      path && running
        ? new MadxResult(parseTfs(readText(path).text).table, running.inputs, running.lattice)
        : undefined;
    this.outlineId = crypto.randomUUID();
  }

  exported(format: "madx" | "html"): string {
    return (format === "html" ? htmlPage : sequenceScript)(this.current.tried);
  }

  inputFiles(): string[] {
    return inputFilesOf(this.model);
  }

  private get current(): Current {
    if (!this.latest) throw new UserError("The view shows no lattice yet.");
    return this.latest;
  }

  private update({ sequenceAtStep: name, values }: ViewQuery): Current {
    const sequenceAtStep = sequenceWithId(this.model, name);
    if (!sequenceAtStep) throw new UserError(`The job does not define ${name.sequence} now.`);
    const written = Lattice.of(sequenceAtStep);
    const before = this.latest;
    if (written === before?.written && JSON.stringify(values) === JSON.stringify(before.values)) return before;

    const tried = tryValues(written, values);
    if (before && JSON.stringify(nameOf(before.written.sequenceAtStep)) !== JSON.stringify(nameOf(sequenceAtStep)))
      this.lastGood = undefined;
    this.lastGood = tried.optics.solution ? tried : this.lastGood;
    if (this.madx && !this.madx.fits(inputsOf(written, values))) this.madxResult(undefined);
    // The strip shows the magnets' places and signs, which a slider seldom changes.
    const signs = (each: KnobValues): string =>
      editsFor(written, each)
        .filter(({ key }) => each[key]! * Number(written.scope.valueOf(key)) <= 0)
        .map(({ key }) => key + Math.sign(each[key]!))
        .join();
    if (
      written !== before?.written ||
      tried.beamline !== before.tried.beamline ||
      signs(values) !== signs(before.values)
    )
      this.outlineId = crypto.randomUUID();
    return (this.latest = { written, tried, values });
  }

  private curves(plot: Exclude<ViewQuery["plot"], "floor">, zoom: Range | undefined): Figure {
    const { madx, frozen, lastGood } = this;
    const { tried } = this.current;
    const layers: Layer[] = [];
    const add = (source: Lattice | MadxResult | undefined, style: Layer["style"]): void => {
      const curves = source instanceof Lattice ? curvesOf(source, zoom) : source && curvesOfTable(source.table);
      if (curves) layers.push({ curves, style });
    };
    if (madx?.verdict.replacesOurs) add(madx, "plain");
    else add(lastGood, lastGood === tried ? "plain" : "grey");
    if (madx && !madx.verdict.replacesOurs) add(madx, "dots");
    add(frozen, "dashed");
    return opticsFigure(layers, plot, tried.rows.at(-1)?.s ?? 0, zoom);
  }

  private listed({ filter, drifts }: ListQuery): number[] {
    const part = filter.trim().toLowerCase();
    const found: number[] = [];
    this.current.tried.rows.forEach(({ node, keyword, overlap, name }, row) => {
      if (!node && !drifts && !overlap) return;
      if (!part || (node?.element.key ?? name).includes(part) || keyword.includes(part)) found.push(row);
    });
    return found;
  }
}

function factsIn(source: Lattice | MadxResult): Fact[] {
  return source instanceof Lattice ? factsOf(totalsOf(source)) : source.facts;
}
