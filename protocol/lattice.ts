// What a lattice view asks of the server, through the request `madx/lattice`. Types only.
import type {
  BeamSize,
  Effect,
  Fact,
  PlotQuery,
  Stretch,
  KnobValues,
  Targets,
  ListColumn,
  MadxRun,
  Optics,
  OpticsPlot,
  SequenceAtStepId,
  Strip,
} from "../core/lattice";
import type { Position } from "../core/project";

export interface SourcePlace {
  uri: string;
  range: { start: Position; end: Position };
}

export interface ViewQuery extends Omit<PlotQuery, "plot"> {
  sequenceAtStep: SequenceAtStepId;
  values: KnobValues;
  plot: OpticsPlot | "floor" | "tunes";
  /** The `id` of the outline that the page holds. */
  outline?: string;
}

export interface KnobSummary {
  name: string;
  key: string;
  value: number;
  formula: string | undefined;
  elements: number;
  effect: Effect;
}

export interface KnobDetails {
  /** What the slider's reach is a share of, where the written value is zero. */
  size: number;
  /** What the knob moves, with the sliders as they are. `slope` is absent for positions and commands. */
  driven: { name: string; attribute: string; row: number | undefined; places: number; slope: number | undefined }[];
}

/** What is large and seldom changes. */
export interface Outline {
  id: string;
  name: string;
  /** The moments of the job at which this sequence can be looked at. */
  moments: string[];
  /** The optics are unknown at this moment, but not at the first. */
  isFirstKnown: boolean;
  knobs: KnobSummary[];
  strip: Strip;
  /** As BEAM gives it. */
  beamSize: BeamSize & { isAssumed: boolean };
  isRing: boolean;
}

export interface Shown {
  /** Absent if the page holds it. */
  outline: Outline | undefined;
  moment: number;
  /** Packed. Absent for a floor plan that is not known. */
  figure: string | undefined;
  facts: Fact[];
  frozenFacts: Fact[] | undefined;
  accuracy: Optics["accuracy"];
  reasons: { text: string; place: SourcePlace | undefined }[];
  /** Completes "The lattice is …". */
  instability: string | undefined;
  /** The curves are the last good ones. */
  isStale: boolean;
  /** A statement is half typed, so all that is shown is the job as it was before. */
  isHeld: boolean;
  /** Present while a run of MAD-X fits the job as it is. */
  madx: MadxVerdict | undefined;
  /** Why MAD-X cannot be run for this lattice, as a sentence. */
  whyNoMadx?: string;
  columns: ListColumn[];
}

export interface MadxVerdict {
  /** The curves and tunes on show are MAD-X's. */
  replacesOurs: boolean;
  isFromLastRun: boolean;
  agrees: boolean;
  differences: { quantity: string; size: string; text: string; isWithinTolerance: boolean }[];
}

export interface ListQuery {
  /** Part of a name or a class. */
  filter: string;
  drifts: boolean;
}

export interface LatticeApi {
  show(query: ViewQuery): Shown;
  /** How many rows pass the filter, and where among them one row stands; -1 if it does not. */
  locate(query: ListQuery & { row: number | undefined }): { count: number; position: number };
  cells(query: ListQuery & { first: number; count: number; columns: string[] }): {
    rows: number[];
    cells: string[][];
    classes: string[];
  };
  nameOf(row: number): string;
  knobDetails(key: string): KnobDetails;
  /** The keys of the knobs that drive the element in this row. */
  knobsOfRow(row: number): string[];
  /** The sliders' values that give these targets, when only the knobs in `moving` move. `missed` is a sentence. */
  reach(request: { targets: Targets; moving: string[] }): Promise<{ values: KnobValues; missed: string | undefined }>;
  /** For a range by element names, or around one row. `shown` is kept if it holds the row, and else moved there. */
  stretch(what: { range: string } | { row: number; shown?: Stretch["range"] }): Stretch;
  sourceOf(row: number): SourcePlace | undefined;
  /** The row that a place in the text is about; `current` if it is one of them. */
  rowAt(place: { uri: string; position: Position; current: number | undefined }): number | undefined;
  /** Keeps the curves on show for comparison, or lets them go. */
  freeze(isOn: boolean): void;
  /** `before` is the text that each edit expects to replace. */
  edits(): (SourcePlace & { before: string; text: string })[];
  madxRun(): MadxRun;
  /** Takes the table of that run; with none, forgets the last. */
  madxResult(path: string | undefined): void;
  exported(format: "madx" | "html"): string;
  /** The files of the job, which an export must not replace. */
  inputFiles(): string[];
}

export interface LatticeRequest {
  /** Any number that tells the views of a client apart. `madx/lattice/close` frees it. */
  view: number;
  /** A file of the job. */
  uri: string;
  method: keyof LatticeApi;
  argument: unknown;
}

export interface LatticeChoice {
  sequenceAtStep: SequenceAtStepId;
  name: string;
  description: string;
}
