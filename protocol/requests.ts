// The requests that this server adds to the protocol. Types only, so that the extension can import them.
import type { Range, WorkspaceEdit } from "vscode-languageserver-types";
import type { RunPlan } from "../core/model";
import type { Job } from "../core/project";
import type { NamedPlot } from "../core/plots";
import type { JobRequest } from "../runner/madx";
import type { NameProblem, StudyNames } from "../runner/studies";
import type { LatticeChoice, LatticeRequest } from "./lattice";

/** Each request, as a function from its parameters to its result. */
export interface Requests {
  "madx/job": (params: DocumentParams) => JobResult;
  /** A file as a job of its own, with what madx.json says of it. Nothing is analysed. */
  "madx/ownJob": (params: DocumentParams) => Job;
  /** For a file with another ending: whether its content is MAD-X, or some job calls it. */
  "madx/isScript": (params: DocumentParams) => boolean;
  /** The edit of madx.json that leads from a missing folder to its local copy. */
  "madx/mapFolder": (params: MissingFolder & { copy: string }) => { uri: string; edit: WorkspaceEdit };
  /** The code that the job does not execute. */
  "madx/inactiveRanges": (params: DocumentParams) => Range[];
  /** The offsets of the `! ##` headings that start the cells of a script. */
  "madx/text/cellStarts": (params: TextParams) => number[];
  /** The statement at an offset or else the next one, and where the one after it starts. */
  "madx/text/statementAt": (
    params: TextParams & { offset: number },
  ) => { start: number; end: number; next: number } | null;
  /** Whether the last statement still lacks its `;` or a closing brace. */
  "madx/text/isUnfinished": (params: TextParams) => boolean;
  /** The files that a script calls, if MAD-X is started in `cwd`. */
  "madx/text/calledFiles": (params: TextParams & { cwd: string }) => string[];
  /** What a run of the file's job should record. */
  "madx/runPlan": (params: DocumentParams) => RunPlan;
  /** The results of a MATCH: as an edit of the job, and as the text of a strength file. */
  "madx/matchedValues": (params: MatchParams) => { edit: WorkspaceEdit; text: string; isFromRun: boolean };
  /** The value is empty where it is not known. */
  "madx/variables": (params: DocumentParams) => { name: string; value: string }[];
  /** What the PLOT statements draw that write this PostScript file. Null if no job is known to write it. */
  "madx/drawing": (params: DocumentParams) => PlotResult | null;
  /** The names in a study file that its job lacks. */
  "madx/study/problems": (params: DocumentParams & TextParams) => NameProblem[];
  "madx/study/completions": (
    params: DocumentParams & TextParams & { offset: number },
  ) => ReturnType<StudyNames["completions"]> | null;
  "madx/plot": (params: PlotParams) => PlotResult;
  /** The lattices of a file's job, the likeliest first. */
  "madx/lattice/choices": (params: DocumentParams) => LatticeChoice[];
  "madx/lattice": (params: LatticeRequest) => unknown;
}

export interface NotificationsToServer {
  /** A run has left a new record. */
  "madx/ran": Pick<Job, "file">;
  "madx/chooseJob": ChooseJobParams;
  "madx/lattice/close": Pick<LatticeRequest, "view">;
}

export interface NotificationsToClient {
  /** An open file's job has been analysed. */
  "madx/analysed": AnalysedParams;
}

/** Under `experimental` in the client's capabilities. */
export interface ExtensionCapabilities {
  /** It asks for `madx/inactiveRanges` and dims them itself, and knows VS Code's commands for suggestions. */
  madxAssistance?: boolean;
}

/** The MATCH that starts at this line, or the last one before it. Lines count from 0. */
export interface MatchParams extends DocumentParams {
  line: number;
}

export interface TextParams {
  text: string;
}

export interface DocumentParams {
  uri: string;
}

/** The job as part of which a file is checked. Paths are absolute. */
export interface JobResult {
  job: Job;
  /** Every job that may call the file, the likeliest first. */
  callers: string[];
}

/** The files that a job names in a folder which is not on this machine. */
export interface MissingFolder {
  job: string;
  names: string[];
}

/** With no job, one is found again. */
export interface ChooseJobParams extends DocumentParams {
  job: string | undefined;
}

export interface AnalysedParams extends DocumentParams {
  job: Job;
}

/** The argument of the command `madx.plot.draw`, and with `folder` that of the request `madx/plot`. */
export interface PlotParams {
  uri: string;
  /** Among the PLOT statements of the file. */
  index: number;
  /** Whether MAD-X is to be run for the table. */
  run: boolean;
  /** An empty folder for the copies that such a run needs. */
  folder?: string;
}

export interface PlotResult {
  plots: NamedPlot[];
  files: string[];
  note?: string;
  /** A job that writes the table, to a file of this name. */
  rerun?: { job: JobRequest; file: string };
}
