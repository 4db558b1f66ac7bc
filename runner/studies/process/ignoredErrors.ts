// MAD-X stores any error for any element, but TWISS and TRACK read only some of them, and say nothing of the others.
import { foldCase } from "../../../grammars";
import { textsOf } from "../../../grammars/tfs";
import { FIELD_ERROR, type ErrorEntry } from "../format/job";
import type { Filter } from "../format/common";
import { selectStatements } from "./errorStatements";
import { errorTable } from "./errorTable";
import type { JobProcess } from "./jobProcess";
import { commandsIn, ownStatements } from "./statements";

const TAKE_ALL_ORDERS = ["multipole", "rfmultipole"];
const BEND = { twiss: ["N0", "N1", "N2"], track: ["N0", "N1"] };
const both = (...components: string[]): typeof BEND => ({ twiss: components, track: components });

/** The normal (N) and skew (S) orders that each class of magnet reads. */
const COMPONENTS: Record<string, typeof BEND | undefined> = {
  sbend: BEND,
  rbend: BEND,
  quadrupole: both("N1", "S1"),
  sextupole: both("N2", "S2"),
  octupole: both("N3", "S3"),
  hkicker: both("N0"),
  vkicker: both("S0"),
  kicker: both("N0", "S0"),
  tkicker: both("N0", "S0"),
  crabcavity: both("N0", "S0"),
};

/** Warns of each error of an entry that will have no effect. `names` are the elements that the entry selects. */
export async function warnOfIgnoredErrors(madx: JobProcess, entry: ErrorEntry, names: string[]): Promise<void> {
  const { file, warn } = madx.context;
  const classOf = await classesOf(madx);
  const elements = [...new Set(names.map(foldCase))].map((name) => ({ name, keyword: classOf.get(name) ?? "" }));
  // PTC reads all orders, and driving terms are computed from the table of errors.
  const readsAllOrders =
    file.kind === "rdt" || ownStatements(madx.study).some(({ text }) => commandsIn(text).includes("ptc_create_layout"));
  const command = file.kind === "track" ? "track" : "twiss";
  for (const key of Object.keys(entry)) {
    const [, skew, relative, order] = new RegExp(FIELD_ERROR).exec(key) ?? [];
    if (order === undefined) continue;
    const magnets = elements.filter(({ keyword }) => COMPONENTS[keyword] ?? TAKE_ALL_ORDERS.includes(keyword));
    const component = `${skew ? "S" : "N"}${order}`;
    const ignoring = readsAllOrders
      ? undefined
      : magnets.find(({ keyword }) => COMPONENTS[keyword]?.[command].includes(component) === false);
    if (!magnets.length) {
      warn(`The field error ${key} has no effect: none of its elements is a magnet. One is ${elements[0]!.name}.`);
    } else if (ignoring) {
      warn(
        `${command.toUpperCase()} ignores the field error ${key} in a ${ignoring.keyword} such as ${ignoring.name}. ` +
          'Give it to multipoles: slice the magnets with MAKETHIN and USE in "setup", and choose the slices with "pattern".',
      );
    } else if (relative && !("variables" in madx.study)) {
      await warnIfReferenceIsZero(madx, key, entry.order ?? Number(order), magnets);
    }
  }
}

async function warnIfReferenceIsZero(
  { session, context }: JobProcess,
  key: string,
  order: number,
  magnets: { name: string; keyword: string }[],
): Promise<void> {
  // A multipole's dipole strength may also be its angle.
  if (order === 0 || magnets.some(({ keyword }) => keyword !== "multipole")) return;
  const strengths = await session.evaluate(
    magnets.flatMap(({ name }) => [`${name}->k${order}l`, `${name}->k${order}sl`]),
  );
  if (strengths.some(Boolean)) return;
  context.warn(
    `The relative error ${key} has no effect: it refers to the strength of order ${order}, which is 0 in all its ` +
      'elements. Set "order" to the order of their main field.',
  );
}

const knownClasses = new WeakMap<JobProcess, Map<string, string>>();

/** Of the magnets. From SELECT, since a TWISS or a SURVEY would replace the job's own table. */
async function classesOf(madx: JobProcess): Promise<Map<string, string>> {
  let classes = knownClasses.get(madx);
  if (classes) return classes;
  classes = new Map();
  for (const keyword of [...Object.keys(COMPONENTS), ...TAKE_ALL_ORDERS]) {
    const table = await errorTable(madx, selectStatements({ class: keyword } as Filter), ["errors"], ["name"]);
    for (const name of textsOf(table, "name") ?? []) classes.set(foldCase(name), keyword);
  }
  knownClasses.set(madx, classes);
  return classes;
}
