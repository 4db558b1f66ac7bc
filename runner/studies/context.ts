import type { Table } from "../../grammars/tfs";
import type { ClusterRun } from "../executors";
import type { Engine } from "../madx";
import type { StudyFile } from "./format/studyFile";
import type { OwnFiles } from "./ownFiles";

/** What a running study tells whoever started it. */
export interface Listener {
  /** `fraction` is absent where the end cannot be foreseen. */
  progress: (text: string, fraction?: number) => void;
  /** A line worth keeping. A stage, such as one iteration of a fit, is also shown beside the progress that follows. */
  note: (text: string, kind?: "stage") => void;
  warn: (text: string) => void;
}

export interface StudyContext extends Listener {
  file: StudyFile;
  /** Where the results go. */
  folder: string;
  ownFiles: OwnFiles;
  /** Only asked for by a study of a job. */
  engine: () => Promise<Engine>;
  /** How many MAD-X processes may run on this computer, if the user has said so. */
  processes: number | undefined;
  /** Runs the independent parts, if this computer does not. */
  cluster: ClusterRun | undefined;
  /** Do not resume an interrupted scan. */
  fresh: boolean;
  signal: AbortSignal;
  /** For long computations: lets a cancellation arrive, and throws if one has. */
  pause: () => Promise<void>;
}

export interface StudyOutput {
  /** By file name. The first is the table to open. */
  files: Record<string, Table | string>;
  summary: string[];
  /** To be done once the files are safely written. */
  afterWriting?: () => void;
}
