// Where we cannot compute the optics of a TWISS, the lattice view shows the table of the last run.
import { numbersOf, parseTfs, type Table } from "../../../grammars/tfs";
import { expandedSequences, Lattice, type SequenceAtStep } from "../../../core/lattice";
import { LastRun, type CommandRun, type Model, type Steps } from "../../../core/model";
import { readText } from "../../../core/project";

/** Writing more rows than this would slow the run down. */
const MOST_ROWS = 5000;
const MOST_TABLES = 10;

const tables = new WeakMap<SequenceAtStep, Table | undefined>();

/** The last TWISSes that write no file, and whose optics the run's values will not make exact. */
export function* twissesToKeep(model: Model): Steps<CommandRun[]> {
  const kept: CommandRun[] = [];
  let rows = 0;
  for (const sequenceAtStep of expandedSequences(model).slice(-MOST_TABLES).reverse()) {
    const twiss = ownTwiss(sequenceAtStep);
    if (!twiss || fileOf(model, twiss) || (rows += twiss.use!.layout.nodes.length) > MOST_ROWS) continue;
    const { caveats } = yield* Lattice.of(sequenceAtStep).solve();
    if (caveats.some(({ of }) => of?.cause !== "match")) kept.push(twiss);
  }
  return kept;
}

/** Undefined if our own optics are as good, or if the job was edited before that TWISS. */
export function lastRunTable({ sequenceAtStep, optics }: Lattice): Table | undefined {
  if (optics.caveats.every(({ isFromLastRun }) => isFromLastRun)) return undefined;
  if (!tables.has(sequenceAtStep)) tables.set(sequenceAtStep, readTable(sequenceAtStep));
  return tables.get(sequenceAtStep);
}

function readTable(sequenceAtStep: SequenceAtStep): Table | undefined {
  const { model } = sequenceAtStep;
  const [twiss, lastRun] = [ownTwiss(sequenceAtStep), LastRun.of(model)];
  const execution = twiss && lastRun?.executionOf(model, twiss.site);
  // A TWISS that has failed leaves no values.
  if (!execution?.values) return undefined;
  const path = fileOf(model, twiss!);
  const text = execution.text ?? (path && lastRun!.hasWritten(path) ? readText(path).text : undefined);
  const table = text === undefined ? undefined : parseTfs(text).table;
  return table?.rowCount && ["S", "BETX", "BETY"].every((name) => numbersOf(table, name)) ? table : undefined;
}

function ownTwiss({ twiss, site, id }: SequenceAtStep): CommandRun | undefined {
  return twiss?.site === site && !id ? twiss : undefined;
}

/** The file that a TWISS writes, unless a later statement names it too. */
function fileOf({ fileReferences }: Model, { site }: CommandRun): string | undefined {
  const own = fileReferences.find((each) => each.site === site && each.setting.attribute === "file");
  return own && fileReferences.findLast(({ path }) => path === own.path) === own ? own.path : undefined;
}
