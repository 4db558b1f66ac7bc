import { parseTfs, textsOf } from "../../../grammars/tfs";
import { inputFilesOf, type Model } from "../../../core/model";
import {
  knobsOfRow,
  reachTargets,
  stretchAround,
  stretchOfRange,
  tuneFigure,
  editsFor,
  factsOf,
  floorFigure,
  htmlPage,
  Lattice,
  listCells,
  listColumns,
  madxRunOf,
  nameOf,
  obstacleToMadx,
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
import type { Figure } from "../../../core/plots";
import { formatNumber } from "../../../core/numerics";
import type { KnobDetails, LatticeApi, ListQuery, Shown, SourcePlace, ViewQuery } from "../../../protocol";
import { runInSlices } from "../analysis";
import { isHalfTyped, scriptsOf, type Scripts } from "./halfTyped";
import { knobDetailsOf } from "./knobDetails";
import { lastRunTable } from "./lastRunTable";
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
  id: ViewQuery["sequenceAtStep"];
  scripts: Scripts;
  written: Lattice;
  tried: Lattice;
  values: KnobValues;
}

/** The server's side of one open view. All but `show` are about what was last shown. */
export class LatticeView implements LatticeApi {
  private latest: Current | undefined;
  private isHeld = false;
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
    const obstacle = obstacleToMadx(written.sequenceAtStep);
    const figure = this.figure(query);
    return {
      outline: query.outline === this.outlineId ? undefined : outlineOf(this.outlineId, written, tried, madx?.table),
      moment: nameOf(written.sequenceAtStep).moment,
      figure: figure && packFigure(figure),
      facts: factsIn(madx?.verdict.replacesOurs ? madx : tried),
      frozenFacts: frozen && factsIn(frozen),
      accuracy,
      reasons: caveats.map(({ text, site }) => ({
        text,
        place: site && !this.isHeld ? this.files.locationOf(placeOfSite(site)) : undefined,
      })),
      instability: instability && describeInstability(instability),
      isStale: !solution && !madx && this.lastGood !== undefined,
      isHeld: this.isHeld,
      madx: madx?.verdict,
      whyNoMadx: obstacle,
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

  knobDetails(key: string): KnobDetails {
    return knobDetailsOf(this.upToDate.written, key, this.current.values);
  }

  knobsOfRow(row: number): string[] {
    return knobsOfRow(this.current.written, row).map(({ key }) => key);
  }

  async reach({ targets, moving }: Argument<"reach">): ReturnType<LatticeApi["reach"]> {
    const { written, values } = this.upToDate;
    const reached = (await runInSlices(reachTargets(written, values, moving, targets)))!;
    const nearest = reached.missed.map((goal) => `${goal.label.toUpperCase()} = ${formatNumber(goal.reached, 6)}`);
    const missed = `The ticked sliders do not reach the targets. The nearest is ${nearest.join(", ")}.`;
    return { values: reached.values, missed: nearest.length ? missed : undefined };
  }

  stretch(what: Argument<"stretch">): ReturnType<LatticeApi["stretch"]> {
    const { tried } = this.current;
    if (!tried.rows["row" in what ? what.row : 0]) throw new UserError("The positions of the elements are not known.");
    return "row" in what ? stretchAround(tried, what.row, what.shown) : stretchOfRange(tried, what.range);
  }

  sourceOf(row: number): SourcePlace | undefined {
    const place = this.isHeld ? undefined : sourceOfRow(this.current.written.rows, row);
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
    const { written, values } = this.upToDate;
    return editsFor(written, values).map((edit) => ({
      ...this.files.locationOf(edit),
      before: edit.file.text.slice(edit.start, edit.end),
      text: edit.text,
    }));
  }

  madxRun(): MadxRun {
    const { written, tried, values } = this.upToDate;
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

  /** For what needs the text as it is now. */
  private get upToDate(): Current {
    if (this.isHeld) throw new UserError("A statement of the job is not complete. Finish it first.");
    return this.current;
  }

  private update({ sequenceAtStep: name, values }: ViewQuery): Current {
    const before = this.latest;
    const found = sequenceWithId(this.model, name);
    const written = found && Lattice.of(found);
    const isSame = before !== undefined && JSON.stringify(name) === JSON.stringify(before.id);
    const scripts = scriptsOf(this.model);
    this.isHeld = isSame && isHalfTyped(before, scripts, written);
    if (!this.isHeld && !written) throw new UserError(`The job does not define ${name.sequence} now.`);
    if (this.isHeld || !written) return before!;
    if (isSame && written === before.written && JSON.stringify(values) === JSON.stringify(before.values)) return before;

    const tried = tryValues(written, values);
    if (!isSame) this.lastGood = undefined;
    this.lastGood = tried.optics.solution ? tried : this.lastGood;
    if (this.madx?.verdict.isFromLastRun || this.madx?.fits(inputsOf(written, values)) === false)
      this.madxResult(undefined);
    const table = this.madx || tried !== written ? undefined : lastRunTable(written);
    if (table) this.madx = new MadxResult(table, inputsOf(written, values), written, true);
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
    return (this.latest = { id: name, scripts, written, tried, values });
  }

  private figure({ plot, ...query }: ViewQuery): Figure | undefined {
    const { madx, frozen, lastGood } = this;
    const { written, tried } = this.current;
    if (plot === "floor") return floorFigure(tried);
    const layers: Layer[] = [];
    const add = (source: Lattice | MadxResult | undefined, style: Layer["style"]): void =>
      void (source && layers.push({ source: source instanceof Lattice ? source : source.table, style }));
    if (madx?.verdict.replacesOurs) add(madx, "plain");
    else add(lastGood, lastGood === tried ? "plain" : "grey");
    if (madx && !madx.verdict.replacesOurs) add(madx, "dots");
    add(frozen, "dashed");
    return plot === "tunes" ? tuneFigure(layers, written) : opticsFigure(tried, layers, { ...query, plot });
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
