import { numbersOf, parseTfs, textsOf, type Table } from "../../../grammars/tfs";
import { effectsOf, findCommand } from "../../catalog";
import { historyOf, Scope, textSetting, Unknown, type CommandRun, type Layout } from "../../model";
import { readText, UserError } from "../../project";
import type { SequenceAtStep } from "../beamline/sequenceAtStep";
import type { Lattice } from "../optics/lattice";
import { commandArgument } from "./values";

const RANDOM = /\b(ranf|gauss|tgauss)\(/;
const ALIGNMENT = "dx dy ds dphi dtheta dpsi mrex mrey mredx mredy arex arey mscalx mscaly".split(" ");

export function statementOf(run: CommandRun, scope: Scope, settings = [...run.settings.values()]): string {
  const types = findCommand(run.name)!.attributes;
  const texts = settings.map((setting) => commandArgument(scope, setting, types.get(setting.attribute)?.type));
  return `${[run.name, ...texts].join(", ")};`;
}

/** The statements that assign the job's errors again, to follow a USE. */
export function errorStatements(lattice: Lattice): string[] {
  const { model, use, step } = lattice.sequenceAtStep;
  const runs = model.commands.filter(({ site }) => site.step <= step);
  const isOurs = (run: CommandRun): boolean => use !== undefined && run.use === use && run.site.step > use.site.step;
  const refuse = (why: string): never => {
    throw new UserError(`Cannot export the lattice: ${why}.`);
  };
  const computed = runs.find(
    (run) => run.name === "taper" || (["correct", "setcorr"].includes(run.name) && isOurs(run)),
  );
  if (computed) refuse(`only a run knows what ${computed.name.toUpperCase()} sets`);
  if (!runs.some((run) => effectsOf(run.name).assignsErrors && isOurs(run))) return [];

  const twin = twinOf(lattice.beamline.layout);
  if (twin) refuse(`${twin} stands in several subsequences, where MAD-X assigns errors to only some of its places`);

  const lines: string[] = [];
  // Whether the job has drawn random numbers, since it last set the seed, that the export would not draw.
  let seededAt = -1;
  const foreignDraws = randomAssignments(lattice.sequenceAtStep);
  for (const run of runs) {
    const isSelection = run.name === "select" && textSetting(run, "flag") === "error";
    if (!isSelection && run.name !== "eoption" && !effectsOf(run.name).assignsErrors) continue;
    if (run.site.uncertainty)
      refuse(`whether MAD-X runs ${run.name.toUpperCase()} is not known, because ${run.site.uncertainty.reason}`);
    const text = run.name === "seterr" ? "" : statementOf(run, new Scope(model, run.site.step));
    if (run.name === "eoption" && run.settings.has("seed")) seededAt = run.site.step;
    if (effectsOf(run.name).assignsErrors && !isOurs(run)) {
      if (RANDOM.test(text)) foreignDraws.push(run.site.step);
    } else if (run.name === "seterr") {
      lines.push(...tableErrors(lattice, run, runs));
    } else {
      if (RANDOM.test(text) && foreignDraws.some((at) => at > seededAt && at < run.site.step))
        refuse("its random errors follow other random numbers; set EOPTION, SEED just before them");
      lines.push(text);
    }
  }
  return lines;
}

/** An element of which two places have one name in MAD-X. */
function twinOf({ nodes }: Layout): string | undefined {
  const places = new Set<string>();
  return nodes.find(({ element, placement }) => {
    const place = `${element.key}:${placement.occurrence}`;
    return !element.key.includes("$") && places.size === places.add(place).size;
  })?.element.name;
}

function randomAssignments({ model }: SequenceAtStep): number[] {
  return [...model.variables.values()]
    .flatMap((variable) => historyOf(variable))
    .flatMap(({ value, step }) => (value instanceof Unknown && value.cause === "random" ? [step] : []));
}

/** SETERR's table, as EALIGN and EFCOMP. */
function tableErrors(lattice: Lattice, seterr: CommandRun, runs: CommandRun[]): string[] {
  const table = errorTable(lattice.sequenceAtStep, seterr, runs);
  const names = textsOf(table, "NAME") ?? [];
  const cell = (column: string, row: number): number => numbersOf(table, column)?.[row] ?? 0;
  const assigned = names.flatMap((name, row) => {
    const key = name.toLowerCase();
    if (lattice.beamline.layout.count(key) > 1)
      throw new UserError(`Cannot export the lattice: SETERR's table names ${name}, which is placed more than once.`);
    if (!lattice.beamline.layout.has(key)) return [];
    const field = (suffix: string): string =>
      Array.from({ length: 21 }, (_, order) => cell(`K${order}${suffix}`, row))
        .join(", ")
        .replace(/(, 0)+$/, "");
    const offsets = ALIGNMENT.filter((attribute) => cell(attribute, row) !== 0).map(
      (attribute) => `, ${attribute}=${cell(attribute, row)}`,
    );
    return `select, flag=error, clear; select, flag=error, range="${key}"; ealign${offsets.join("")}; efcomp, dkn={${field("L")}}, dks={${field("SL")}};`;
  });
  const isLast = !runs.some(
    (run) => effectsOf(run.name).assignsErrors && run.name !== "seterr" && run.site.step > seterr.site.step,
  );
  if (!isLast) throw new UserError("Cannot export the lattice: it assigns further errors on top of those of SETERR.");
  return ["eoption, add=false;", ...assigned];
}

function errorTable({ model }: SequenceAtStep, seterr: CommandRun, runs: CommandRun[]): Table {
  const name = textSetting(seterr, "table");
  const read = runs.findLast(
    (run) =>
      /^read(my)?table$/.test(run.name) &&
      run.site.step < seterr.site.step &&
      (textSetting(run, "table") ?? "efield") === name,
  );
  const path = model.fileReferences.find(({ site }) => site === read?.site)?.path;
  const isMadeByJob = model.fileReferences.some(
    (other) =>
      other.path === path &&
      other.site.step < read!.site.step &&
      !/^read/.test(runs.find(({ site }) => site === other.site)?.name ?? ""),
  );
  if (!path || isMadeByJob)
    throw new UserError("Cannot export the lattice: only a run knows the table that SETERR reads.");
  return parseTfs(readText(path).text).table;
}
