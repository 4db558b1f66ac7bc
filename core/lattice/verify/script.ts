// The run in which the real MAD-X computes a lattice: the job as far as the lattice's moment, then a TWISS.
import { statementAt, type Statement } from "../../../grammars/madx";
import { isMarkdownPath } from "../../../grammars/markdown";
import { Scope, type Site } from "../../model";
import { UserError, type Job } from "../../project";
import type { SequenceAtStep } from "../beamline/sequenceAtStep";
import { INITIAL_VALUES, twissOptionsOf } from "../optics/twissOptions";

/** What is left to say is the engine, and where the table and the job's own files go. */
export interface MadxRun {
  job: { file: string; text: string; cwd: string; params: Job["templateValues"]; set?: Record<string, string> };
  /** Statements to run where the job would end. */
  append: string;
  twissAttributes: string;
}

/** They choose what TWISS writes and where, not what it computes. */
const ABOUT_OUTPUT = /^(file|save|table|notable|ripken|rmatrix|sequence|sector\w+|eigen\w+|keeporbit)$/;
const CHANGES_NOTHING =
  /^(value|show|print|printf|title|plot|setplot|write|select|set|twiss|survey|create|fill|system|assign|savebeta|save|stop|quit|exit|return)$/;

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
  return {
    job: {
      file: isMarkdownPath(job.file) ? `${job.file}.madx` : job.file,
      text: textUpTo(sequenceAtStep),
      cwd: job.cwd,
      params: job.templateValues,
    },
    append: `${append.join("\n")}\n`,
    twissAttributes: [`sequence=${key}`, ...attributes, ...(sequenceAtStep.addsChrom ? ["chrom"] : [])].join(", "),
  };
}

/** The job's file up to the CALL that leads to the moment, then the called file up to the next CALL, and so on. */
function textUpTo(sequenceAtStep: SequenceAtStep): string {
  const { model, step } = sequenceAtStep;
  const later = model.sitesAfter(step);
  const [next] = later;
  if (!next) return model.files.get(model.job.file)!.file.text;
  const chain = chainOf(next);
  // A block or a macro cannot be cut, so it runs to its end.
  const depth = chain.findIndex((site) => site.statement.kind === "exec" || outermost(site) !== site.statement);
  const texts = (depth < 0 ? chain : chain.slice(0, depth)).map((site) =>
    site.file.text.slice(0, site.base + site.statement.start),
  );
  if (depth < 0) return texts.join("\n");
  const holder = chain[depth]!;
  const { start, end } = outermost(holder);
  const isInHolder = (site: Site | undefined): boolean =>
    site?.file === holder.file &&
    site.caller === holder.caller &&
    site.base === holder.base &&
    site.statement.start >= start &&
    site.statement.end <= end;
  for (const site of later) {
    if (!isInHolder(chainOf(site)[depth])) break;
    if (changesSomething(site)) {
      throw new UserError(
        `MAD-X cannot be stopped at this state of ${sequenceAtStep.name}: the block or macro that holds it goes on to change values.`,
      );
    }
  }
  return [...texts, holder.file.text.slice(0, holder.base + end)].join("\n");
}

/** From the statement in the job's own file down to this one. */
function chainOf(site: Site): Site[] {
  return site.caller ? [...chainOf(site.caller), site] : [site];
}

function outermost({ file, base, statement }: Site): Statement {
  const located = statementAt(file.script, base + statement.start + 1);
  return located?.parents[0] ?? statement;
}

function changesSomething({ statement }: Site): boolean {
  if (statement.kind === "command") return !CHANGES_NOTHING.test(statement.head.key);
  // Results that are read from a table leave the lattice alone.
  return statement.kind === "assignment" && statement.value.kind !== "lookup";
}
