import { setImmediate as nextTurn } from "node:timers/promises";
import { ConfigError, locate } from "../../core/project";
import { Detached, type ExecutorName } from "../executors";
import type { Engine } from "../madx";
import { chooseCluster, tidySubmission } from "./cluster";
import type { ExecutorSettings } from "./format/executor";
import type { StudyContext, Listener, StudyOutput } from "./context";
import type { Kind } from "./format/study";
import { StudyFile } from "./format/studyFile";
import { MANIFEST_NAME, resultsFolderFor } from "./manifest";
import { ERRORS_FILE, OwnFiles } from "./ownFiles";
import { writeResults } from "./results";

export interface StudyRequest {
  path: string;
  /** By default NAME.results, beside the study. */
  out?: string;
  /** By default one a core, but at most 8, and as many as fit into the free memory. */
  processes?: number;
  fresh?: boolean;
  /** Goes before the study's own. */
  executor?: ExecutorName;
  /** The user's settings, for what the study does not say. */
  defaults?: ExecutorSettings;
  /** Return once the tasks are in the cluster's queue. */
  detach?: boolean;
}

export interface StudyHost extends Listener {
  engine: () => Promise<Engine>;
  signal: AbortSignal;
}

export interface StudyReport {
  /** Absolute paths. The first is the table to open. None while the study is on a cluster. */
  files: string[];
  summary: string[];
}

interface KindModule {
  run: (study: never, context: StudyContext) => Promise<StudyOutput>;
  /** The files that it always writes, so that a file in the way is found before the work is done. */
  FILES: string[];
}

const kinds: Record<Kind, () => Promise<KindModule>> = {
  scan: () => import("./kinds/scan"),
  orm: () => import("./kinds/orm"),
  fit: () => import("./kinds/fit"),
  knob: () => import("./kinds/knob"),
  track: () => import("./kinds/track"),
  "dynamic-aperture": () => import("./kinds/dynamicAperture"),
  "frequency-map": () => import("./kinds/frequencyMap"),
  rdt: () => import("./kinds/rdt"),
  detuning: () => import("./kinds/detuning"),
};

/** Throws a RunFailure, another UserError, or the reason of the signal; earlier results are then as they were. */
export async function runStudy(request: StudyRequest, host: StudyHost): Promise<StudyReport> {
  const { path, processes, fresh = false } = request;
  const file = new StudyFile(locate(path));
  const folder = resultsFolderFor(request);
  const warned = new Set<string>();
  let engine: Promise<Engine> | undefined;
  const context: StudyContext = {
    ...host,
    file,
    folder,
    ownFiles: new OwnFiles({ file, folder }),
    processes: processes || undefined,
    cluster: undefined,
    fresh,
    engine: () => (engine ??= host.engine()),
    // Each process and each point would say the same again, MAD-X with other numbers.
    warn(text) {
      const withoutNumbers = text.startsWith("MAD-X:") ? text.replace(/[-+]?[\d.]+(?:e[-+]?\d+)?/gi, "") : text;
      if (!warned.has(withoutNumbers)) host.warn(text);
      warned.add(withoutNumbers);
    },
    pause: () => nextTurn().then(() => host.signal.throwIfAborted()),
  };
  try {
    const { run, FILES } = await kinds[file.kind]();
    await context.ownFiles.guard([...FILES, MANIFEST_NAME, ...("errors" in file.study ? [ERRORS_FILE] : [])]);
    context.cluster = await chooseCluster(request, context);
    const output = await run(file.study as never, context);
    const files = await writeResults(context, output);
    output.afterWriting?.();
    await tidySubmission(context);
    return { files, summary: output.summary };
  } catch (error) {
    if (error instanceof Detached) return { files: [], summary: [error.message] };
    await context.cluster?.afterFailure(error instanceof ConfigError && !host.signal.aborted);
    host.signal.throwIfAborted();
    throw error;
  }
}
