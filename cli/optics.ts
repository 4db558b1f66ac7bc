import {
  definitionsOf,
  describeDifference,
  finalSequence,
  htmlPage,
  largestDifferences,
  Lattice,
  madxRunOf,
  opticsAnswers,
  sequenceOfCommand,
  sequenceScript,
  statesOfSequence,
  surveyOf,
  surveyTable,
  twissTable,
  type Caveat,
  type SequenceAtStep,
} from "../core/lattice";
import { Option, type Command } from "commander";
import type { Table } from "../grammars/tfs";
import { didYouMean, suggest } from "../core/catalog";
import { runJob, runSettingsOf, Scratch, tableOfRun } from "../runner/madx";
import { inputFilesOf, interpretFile, placeOf, type Model, type Site } from "../core/model";
import { describeInstability } from "../core/optics";
import { UserError } from "../core/project";
import { readSoundTable } from "../runner/files";
import { exportTable } from "../core/tables";
import { displayPath } from "./paths";
import { findChosenEngine, interruptionSignal } from "./runningMadx";
import { chosenFormat, deliver, formatByEnding, TABLE_ENDINGS } from "./output";

interface Options {
  sequence?: string;
  line?: string;
  cwd?: string;
  format: "twiss" | "survey" | "madx" | "html";
  output?: string;
  chrom?: boolean;
  verify?: boolean;
  madx?: string;
}

export function define(command: Command): void {
  command
    .description("Print the orbit and optics of a job as a TFS table, without running MAD-X")
    .argument("<file>", "the job")
    .option("--sequence <name>", "the sequence or line (default: that of the last TWISS, or else of the last USE)")
    .option("--line <number>", "take the TWISS or USE on this line of the file")
    .option("--cwd <dir>", "the job's working directory (default: as in madx.json, or found from its CALLs)")
    .addOption(
      new Option("--format <format>", "the optics, the survey, the expanded lattice as a script, or a web page")
        .choices(["twiss", "survey", "madx", "html"])
        .default("twiss"),
    )
    .option("--chrom", "as with TWISS, CHROM: add the W functions, second-order dispersion and radiation integrals")
    .option(
      "-o, --output <file>",
      "write to this file; without --format, its extension sets the format; add .gz to compress it",
    )
    .addOption(new Option("--verify", "run the real MAD-X too, and print the largest differences").conflicts("format"))
    .option("--madx <command>", "with --verify: a madx executable or a Python with cpymad (default: $MADX)")
    .action(async (file: string, options: Options) => {
      const model = interpretFile(file, options.cwd, [opticsAnswers]);
      const chosen = chosenSequence(model, options);
      const lattice = Lattice.of(options.chrom ? { ...chosen, addsChrom: true } : chosen);
      const result = options.verify
        ? await verification(lattice, options)
        : FORMATS[chosenFormat(command, ENDINGS)](lattice);
      if (!result) return;
      const texts =
        typeof result === "string"
          ? [result]
          : exportTable(result, formatByEnding(options.output, TABLE_ENDINGS) ?? "tfs");
      await deliver(texts, options.output, options.output ? inputFilesOf(model) : []);
    });
}

const ENDINGS: Record<string, Options["format"]> = { madx: "madx", seq: "madx", html: "html", htm: "html" };

const FORMATS: Record<Options["format"], (lattice: Lattice) => Table | string | undefined> = {
  twiss: opticsTable,
  survey(lattice) {
    const survey = surveyOf(lattice);
    if (survey.caveats.length) throw new UserError(`The survey is unknown: ${describeCaveat(survey.caveats[0]!)}.`);
    return surveyTable(lattice, survey);
  },
  madx: sequenceScript,
  html: htmlPage,
};

function chosenSequence(model: Model, { sequence, line }: Options): SequenceAtStep {
  const file = displayPath(model.job.file);
  if (line !== undefined) {
    const isThere = (site: Site): boolean => site.file.path === model.job.file && lineOf(site) === Number(line);
    const run = model.commands.find(({ name, site }) => (name === "twiss" || name === "use") && isThere(site));
    const sequenceAtStep = run && sequenceOfCommand(model, run);
    if (sequenceAtStep) return sequenceAtStep;
    throw new UserError(`No TWISS or USE that MAD-X would execute starts on line ${line} of ${file}.`);
  }
  const sequenceAtStep = finalSequence(model, sequence?.toLowerCase());
  if (sequenceAtStep) return sequenceAtStep;
  const guess =
    sequence &&
    suggest(
      sequence,
      definitionsOf(model).map(({ key }) => key),
    );
  const gap = model.incompleteFrom?.unknown.reason;
  const missing = `${file} defines no sequence or line${sequence ? ` ${sequence}` : ""}`;
  const advice = didYouMean(guess || undefined) || " Run madxw check on it to look for the cause.";
  throw new UserError(gap ? `${missing} that is known, because ${gap}.` : `${missing}.${advice}`);
}

/** Undefined if the lattice is unstable. Says on stderr what the reader must know. */
function opticsTable(lattice: Lattice): Table | undefined {
  const { sequenceAtStep, optics } = lattice;
  const { accuracy, caveats, notes, instability, solution } = optics;
  if (accuracy === "unknown") {
    const earlier = statesOfSequence(sequenceAtStep.model, sequenceAtStep.key).findLast(
      (each) =>
        each.step < sequenceAtStep.step &&
        each.site.file.path === sequenceAtStep.model.job.file &&
        Lattice.of(each).optics.solution,
    );
    const hint = earlier
      ? ` --line ${lineOf(earlier.site)} gives the optics at an earlier point, where they are known.`
      : "";
    throw new UserError(`The optics are unknown: ${describeCaveat(caveats[0]!)}.${hint}`);
  }
  for (const caveat of caveats) process.stderr.write(`madxw: approximate: ${describeCaveat(caveat)}\n`);
  for (const note of notes) process.stderr.write(`madxw: note: ${describeCaveat(note)}\n`);
  if (solution) return twissTable(lattice);
  process.stderr.write(`madxw: ${sequenceAtStep.name} is ${describeInstability(instability!)}.\n`);
  process.exitCode = 1;
  return undefined;
}

async function verification(lattice: Lattice, { madx }: Options): Promise<string> {
  const ours = opticsTable(lattice);
  if (!ours) return "";
  const engine = await findChosenEngine(madx);
  const scratch = new Scratch(engine, process.cwd());
  const result = await runJob(runSettingsOf(madxRunOf(lattice.sequenceAtStep), engine, scratch.folder), {
    signal: interruptionSignal(),
  });
  const differences = largestDifferences(ours, await readSoundTable(tableOfRun(result)));
  const agrees = differences.every(({ isWithinTolerance }) => isWithinTolerance);
  process.exitCode = agrees ? 0 : 1;
  const lines = differences.map(
    (each) =>
      `  ${each.quantity.padEnd(7)} ${describeDifference(each)}${each.isWithinTolerance ? "" : "  (beyond tolerance)"}\n`,
  );
  const verdict = `The optics of ${lattice.sequenceAtStep.name} are ${lattice.optics.accuracy}, and MAD-X ${agrees ? "agrees" : "differs"}.`;
  return `${verdict} Largest differences:\n${lines.join("")}`;
}

function lineOf(site: Site): number {
  return site.file.positionAt(placeOf(site).start).line + 1;
}

function describeCaveat({ text, site }: Caveat): string {
  return site ? `${text} (${displayPath(site.file.path)}:${lineOf(site)})` : text;
}
