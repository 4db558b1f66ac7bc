// Which variables act on a lattice, and through which attributes.
import type { ArgumentValue, Statement } from "../../../grammars/madx";
import { dependenciesOf, Formula, textSetting, type Element, type Setting, type Variable } from "../../model";
import { settingsOf } from "../beamline/attributes";
import type { Lattice } from "../optics/lattice";
import { INITIAL_VALUES } from "../optics/twissOptions";

/** What an attribute mainly changes, with the most useful first. */
export const EFFECTS = ["focusing", "orbit", "chromaticity", "other", "geometry"] as const;
export type Effect = (typeof EFFECTS)[number];

export interface Drive {
  /** An element, or a command such as TWISS. */
  owner: Element | string;
  /** Where the element stands. */
  rows: readonly number[];
  attribute: string;
  /** Of `knl` and the like. */
  order: number | undefined;
  effect: Effect;
  written: ArgumentValue;
}

const ATTRIBUTES: Record<Effect, string> = {
  focusing: "k1 k1s ks ksi rm21 rm43 knl ksl",
  orbit: "kick hkick vkick k0 ex ey dx dy ds dtheta dphi dpsi kick1 kick2 kick3 kick4 xtilt",
  chromaticity: "k2 k2s",
  other: "k3 k3s volt lag freq ktap charge npart sigx sigy xma yma current",
  geometry: "l angle e1 e2 h1 h2 tilt h fint fintx hgap",
};
const EFFECT_OF = new Map(EFFECTS.flatMap((effect) => ATTRIBUTES[effect].split(" ").map((name) => [name, effect])));
const BY_ORDER: Effect[] = ["orbit", "focusing", "chromaticity"];
/** In a sequence, the length of any other element only takes the place of a drift. */
const SHAPED = /^([sr]bend|quadrupole|sextupole|multipole|solenoid|dipedge|[xys]rotation|matrix)$/;
/** In a larger machine, the variables behind the positions would only bury the others. */
const MOST_MOVABLE_ROWS = 3000;
const COMMAND_ATTRIBUTES = new Map([
  ["twiss", INITIAL_VALUES],
  ["ealign", "dx dy ds dtheta dphi dpsi".split(" ")],
  ["efcomp", "dkn dks dknr dksr".split(" ")],
]);

type Add = (drive: Drive, step: number) => void;

export function drivesOf(lattice: Lattice): Map<Variable, Drive[]> {
  const graph = dependenciesOf(lattice.sequenceAtStep.model);
  const drives = new Map<Variable, Drive[]>();
  const add: Add = (drive, step) => {
    for (const variable of graph.assignmentsBehind(drive.written, step))
      if (drives.get(variable)?.push(drive) === undefined) drives.set(variable, [drive]);
  };
  addElements(lattice, add);
  addCommands(lattice, add);
  return drives;
}

function addElements({ rows, scope, sequenceAtStep: { step } }: Lattice, add: Add): void {
  const rowsOf = new Map<Element, number[]>();
  rows.forEach(({ node }, row) => {
    if (!node) return;
    const { placement } = node;
    // A slice follows what was written for the thick element.
    const element = node.element.slice?.of ?? node.element;
    if (rowsOf.get(element)?.push(row) === undefined) rowsOf.set(element, [row]);
    const { at, site } = placement;
    const written = rows.length <= MOST_MOVABLE_ROWS && writtenValue(site.statement, "at");
    if (!written) return;
    const drive: Drive = {
      owner: element,
      rows: [row],
      attribute: "at",
      order: undefined,
      effect: "geometry",
      written,
    };
    add(drive, at instanceof Formula ? step : site.step - 1);
  });
  for (const [owner, places] of rowsOf) {
    const { node } = rows[places[0]!]!;
    const isShaped = SHAPED.test(owner.facts?.name ?? "") || node!.placement.site.statement.kind === "line";
    for (const setting of settingsOf(scope, owner)) {
      const effect = EFFECT_OF.get(setting.attribute);
      if (!effect || (setting.attribute === "l" && !isShaped)) continue;
      if (scope.setting(owner, setting.attribute) === setting)
        addSetting({ owner, rows: places, effect }, setting, step, add);
    }
  }
}

function addCommands({ sequenceAtStep: { model, step, twiss, use }, scope }: Lattice, add: Add): void {
  for (const run of model.commands) {
    const applies = run.name === "twiss" ? run === twiss : use && run.use === use && run.site.step <= step;
    for (const attribute of (applies && COMMAND_ATTRIBUTES.get(run.name)) || []) {
      const setting = run.settings.get(attribute);
      const effect = run.name === "ealign" || /^p?[xy]$/.test(attribute) ? "orbit" : "other";
      if (setting) addSetting({ owner: run.name, rows: [], effect }, setting, run.site.step - 1, add);
    }
  }
  const block = scope.block((twiss && textSetting(twiss, "beta0")) ?? "");
  for (const attribute of block ? INITIAL_VALUES : []) {
    const setting = scope.setting(block!, attribute);
    if (setting) addSetting({ owner: "beta0", rows: [], effect: "other" }, setting, step, add);
  }
}

function addSetting(
  { owner, rows, effect }: Pick<Drive, "owner" | "rows" | "effect">,
  { attribute, argument, site, value }: Setting,
  step: number,
  add: Add,
): void {
  const written = argument?.value ?? writtenValue(site.statement, attribute);
  if (!written || written.kind === "number") return;
  const when = value instanceof Formula || argument?.operator === ":=" ? step : site.step - 1;
  if (written.kind !== "array") return add({ owner, rows, attribute, order: undefined, effect, written }, when);
  written.items.forEach((item, order) => {
    const byOrder = effect === "focusing" ? (BY_ORDER[order] ?? "other") : effect;
    if (item.value) add({ owner, rows, attribute, order, effect: byOrder, written: item.value }, when);
  });
}

/** Of a setting that `->` made, or that MAD-X fixed on defining the element. */
function writtenValue(statement: Statement, attribute: string): ArgumentValue | undefined {
  if (statement.kind === "assignment") return statement.value;
  return statement.kind === "command"
    ? statement.arguments.findLast(({ name }) => name?.key === attribute)?.value
    : undefined;
}
