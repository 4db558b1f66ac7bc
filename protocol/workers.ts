// What the extension asks of the workers in server/workers. The table worker has its methods in core/tables/view.
import type {
  Engine,
  JobRequest,
  RunLocation,
  RunResult,
  RunSettings,
  Sent,
  SessionItem,
  SessionItemKind,
  SessionPage,
} from "../runner/madx";
import type { StudyReport, StudyRequest } from "../runner/studies";
import type { ConfigError } from "../core/project";
import type { Picture } from "../core/plots";
import type { DocumentRequest } from "../core/literate";

/** The process that holds MAD-X and reads its log. */
export interface EngineApi {
  run: (settings: RunSettings) => RunResult;
  startSession: (settings: { engine: Engine; cwd: string }) => void;
  /** `job` gives the template values and the path mappings. */
  send: (request: { text: string; job?: Pick<JobRequest, "file" | "params"> }) => Sent;
  list: (request: { kind: SessionItemKind; search: string; count: number }) => SessionPage;
  attributes: (request: { element: string }) => SessionItem[];
  /** The value of a variable or of `element->attribute`, if the session knows the name. */
  lookUp: (request: { name: string }) => string | undefined;
  writeTable: (request: { table: string; path: string }) => void;
}

export interface EngineProgress {
  output?: string;
  /** The statement that is running. */
  place?: RunLocation;
}

/** The details of a failed call. */
export interface EngineFailure {
  /** The template values that must be given. */
  missing?: string[];
  /** The job starts only with `force`. */
  overwritesScript?: boolean;
  sessionEnded?: boolean;
}

/** `place` is in the study file, and zero-based. */
export type StudyOutcome = StudyReport | { error: string; place?: Pick<ConfigError, "line" | "character" | "problem"> };

export interface StudyApi {
  run: (request: StudyRequest) => StudyOutcome;
}

/** What a running study asks of the extension. */
export interface StudyHostApi {
  /** Undefined if there is none, of which the user has been told. */
  engine: () => Promise<Engine | undefined>;
  progress: (progress: { text: string; fraction?: number }) => void;
  note: (note: { text: string; kind?: "stage" }) => void;
  warn: (text: string) => void;
}

export interface DocumentApi {
  markdown: (request: DocumentRequest) => Promise<string>;
}

export interface PdfApi {
  pdf: (picture: Picture) => Uint8Array;
}
