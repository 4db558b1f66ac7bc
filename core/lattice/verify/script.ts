// The run in which the real MAD-X computes a lattice: the job as far as the lattice's moment, then a TWISS.
import { isMarkdownPath } from "../../../grammars/markdown";
import { Scope } from "../../model";
import { UserError, type Job } from "../../project";
import type { SequenceAtStep } from "../beamline/sequenceAtStep";
import { INITIAL_VALUES, twissOptionsOf } from "../optics/twissOptions";
import { stopPlaceAfter, type StopPlace } from "./stopPlace";

/** What is left to say is the engine, and where the table and the job's own files go. */
export interface MadxRun {
  job: {
    file: string;
    text: string;
    cwd: string;
    params: Job["templateValues"];
    stopAt?: StopPlace;
    set?: Record<string, string>;
  };
  /** Statements to run where the job would end. */
  append: string;
  twissAttributes: string;
}

/** They choose what TWISS writes and where, not what it computes. */
const ABOUT_OUTPUT = /^(file|save|table|notable|ripken|rmatrix|sequence|sector\w+|eigen\w+|keeporbit)$/;

const obstacles = new WeakMap<SequenceAtStep, string | undefined>();

/** Why `madxRunOf` would refuse, as a sentence. */
export function obstacleToMadx(sequenceAtStep: SequenceAtStep): string | undefined {
  if (!obstacles.has(sequenceAtStep)) {
    const stop = stopPlaceAfter(sequenceAtStep.model, sequenceAtStep.step);
    const why = stop && "obstacle" in stop ? stop.obstacle : undefined;
    obstacles.set(sequenceAtStep, why && `MAD-X cannot be stopped at this state of ${sequenceAtStep.name}: ${why}.`);
  }
  return obstacles.get(sequenceAtStep);
}

export function madxRunOf(sequenceAtStep: SequenceAtStep): MadxRun {
  const { model, key, use, twiss } = sequenceAtStep;
  const { job } = model;
  const options = twissOptionsOf(sequenceAtStep, new Scope(model, sequenceAtStep.step));
  const attributes = [...(twiss?.settings.values() ?? [])].flatMap(({ attribute, argument }) => {
    if (!argument || ABOUT_OUTPUT.test(attribute)) return [];
    // For a list, MAD-X writes the last table under the header of the first.
    if (attribute === "deltap" && options.deltaps.length > 1) return `deltap=${options.deltap}`;
    return argument.operator
      ? `${attribute}${argument.operator}${argument.text}`
      : `${argument.negated ? "-" : ""}${attribute}`;
  });
  const columns = ["name", "keyword", "s", "l", ...INITIAL_VALUES, "angle", "k0l", "k1l", "k2l", "k3l"];
  const append = [
    ...(use ? [] : ["beam;", `use, sequence=${key};`]),
    'set, format="25.17e";',
    "select, flag=interpolate, clear;",
    "select, flag=twiss, clear;",
    `select, flag=twiss, column=${columns.join(", ")};`,
  ];
  const stop = stopPlaceAfter(model, sequenceAtStep.step);
  if (stop && "obstacle" in stop) throw new UserError(obstacleToMadx(sequenceAtStep));
  // The text that is given is that of the fences.
  const nameOf = (path: string): string => (path === job.file && isMarkdownPath(path) ? `${path}.madx` : path);
  return {
    job: {
      file: nameOf(job.file),
      text: model.files.get(job.file)!.file.text,
      stopAt: stop && { ...stop, file: nameOf(stop.file) },
      cwd: job.cwd,
      params: job.templateValues,
    },
    append: `${append.join("\n")}\n`,
    twissAttributes: [`sequence=${key}`, ...attributes, ...(sequenceAtStep.addsChrom ? ["chrom"] : [])].join(", "),
  };
}
