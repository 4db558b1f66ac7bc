import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Engine } from "../madx/findEngine";
import type { StudyContext, Listener, StudyOutput } from "./context";
import type { Kind } from "./format/study";
import { StudyFile } from "./format/studyFile";
import { resultsFolderOf } from "./manifest";
import { writeResults } from "./results";

export interface StudyRequest {
  path: string;
  /** By default NAME.results, beside the study. */
  out?: string;
  /** By default one a core. */
  processes?: number;
  fresh?: boolean;
}

export interface StudyHost extends Listener {
  engine: () => Promise<Engine>;
  signal: AbortSignal;
}

export interface StudyReport {
  /** Absolute paths. The first is the table to open. */
  files: string[];
  summary: string[];
}

const kinds: Record<Kind, () => Promise<{ run: (study: never, context: StudyContext) => Promise<StudyOutput> }>> = {
  scan: () => import("./kinds/scan"),
  orm: () => import("./kinds/orm"),
  fit: () => import("./kinds/fit"),
  knob: () => import("./kinds/knob"),
  track: () => import("./kinds/track"),
  rdt: () => import("./kinds/rdt"),
  detuning: () => import("./kinds/detuning"),
};

/** Throws a RunFailure, another UserError, or the reason of the signal; earlier results are then as they were. */
export async function runStudy(
  { path, out, processes, fresh = false }: StudyRequest,
  host: StudyHost,
): Promise<StudyReport> {
  const file = new StudyFile(resolve(path));
  const warned = new Set<string>();
  let engine: Promise<Engine> | undefined;
  const context: StudyContext = {
    ...host,
    file,
    folder: resolve(out ?? resultsFolderOf(file.path)),
    processes: processes || availableParallelism(),
    fresh,
    engine: () => (engine ??= host.engine()),
    // Each process and each point would say the same again, MAD-X with other numbers.
    warn(text) {
      const gist = text.startsWith("MAD-X:") ? text.replace(/[-+]?[\d.]+(?:e[-+]?\d+)?/gi, "") : text;
      if (!warned.has(gist)) host.warn(text);
      warned.add(gist);
    },
    pause: () => nextTurn().then(() => host.signal.throwIfAborted()),
  };
  try {
    const outcome = await (await kinds[file.kind]()).run(file.study as never, context);
    const files = await writeResults(context, outcome);
    outcome.afterWriting?.();
    return { files, summary: outcome.summary };
  } catch (error) {
    host.signal.throwIfAborted();
    throw error;
  }
}
