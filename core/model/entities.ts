// What a job defines. Nothing is overwritten: a new version points to the one before, so any moment can be looked at.
import type { Argument, Expression, LineDefinition, MacroDefinition } from "../../grammars/madx/ast";
import type { CommandFacts } from "../catalog/catalog";
import type { Layout } from "./layout/layout";
import type { Site } from "./site";
import type { Unknown, Value } from "./value";

export interface Version<T> {
  /** The step that made it; -1 for what MAD-X defines itself. */
  step: number;
  previous: T | undefined;
}

/** The version that holds once `step` has been executed. */
export function asOf<T extends Version<T>>(latest: T | undefined, step: number): T | undefined {
  let version = latest;
  while (version && version.step > step) version = version.previous;
  return version;
}

/** All versions, oldest first. */
export function historyOf<T extends Version<T>>(latest: T | undefined): T[] {
  const versions: T[] = [];
  for (let version = latest; version; version = version.previous) versions.push(version);
  return versions.reverse();
}

interface Named {
  /** As its author spelt it. */
  name: string;
  key: string;
}

/** An expression after `:=`, computed anew whenever it is read. */
export class Formula {
  /** The evaluator's memory, kept here because it forgets after each statement, and a new map each time is slow. */
  epoch = 0;
  computed: Value | undefined = undefined;

  constructor(
    readonly expression: Expression,
    readonly text: string,
    readonly site: Site,
    /** ADD2EXPR put it together, so its offsets lead nowhere. */
    readonly isAssembled = false,
  ) {}
}

export type Quantity = Value | Formula;

export interface Variable extends Named, Version<Variable> {
  /** `read`: nothing set it, and reading made it zero. `command`: MATCH, SETVARS or the like set it. */
  origin: "predefined" | "assignment" | "read" | "command";
  site: Site | undefined;
  value: Quantity;
  constant: boolean;
  integer: boolean;
  /** The interpreter has computed something with it. */
  wasRead: boolean;
}

/** One attribute given one value. A logical is 0 or 1, and a string is as MAD-X keeps it. */
export interface Setting {
  attribute: string;
  value: Quantity | string | readonly Quantity[] | readonly string[];
  site: Site;
  /** Absent where `->` or MAD-X itself set it. */
  readonly argument: Argument | undefined;
}

/** An element, a built-in class, or a BETA0 block. */
export interface Element extends Named, Version<Element> {
  site: Site | undefined;
  /** The version that it was defined from. Later updates of that do not reach it. */
  parent: Element | undefined;
  /** Those of its built-in class. Absent where even the class is unknown. */
  facts: CommandFacts | undefined;
  /** Its own, in the order of the job: from its definition, then from updates. */
  settings: Setting[];
  /** Why none of its attributes is known. */
  unknown: Unknown | undefined;
}

export interface Placement {
  key: string;
  isSequence: boolean;
  /** 1 for the first placement of that name in the sequence. */
  occurrence: number;
  site: Site;
  at: Quantity;
  /** As written: `ip1` or `ip[2]`. */
  from: string | undefined;
  /** The element's length when it was placed. MAD-X goes on using it inside a subsequence. */
  lengthWhenPlaced: Value;
  /** DX, DY, DS, DTHETA, DPHI and DPSI that were given on a plain placement. */
  misalignment: readonly Setting[] | undefined;
}

export interface Sequence extends Named, Version<Sequence> {
  /** The SEQUENCE or LINE statement. */
  site: Site;
  /** The fraction of an element's length from the point that `at` gives to its centre. */
  toCentre: 0.5 | 0 | -0.5;
  length: Quantity;
  refpos: string | undefined;
  /** With `name$start` and `name$end`. */
  placements: Placement[];
  /** The last placement of each name, until the sequence is edited. */
  lastPlaced?: ReadonlyMap<string, Placement> | undefined;
  /** Why the placements are not known, as after MAKETHIN. */
  unknown: Unknown | undefined;
  deleted: boolean;
}

export interface Line extends Named, Version<Line> {
  site: Site;
  definition: LineDefinition;
}

export interface Macro extends Named, Version<Macro> {
  site: Site;
  definition: MacroDefinition;
}

export interface Beam extends Version<Beam> {
  /** The last BEAM or RESBEAM. Absent for the default beam until one is given. */
  site: Site | undefined;
  particle: string;
  /** Every numeric and logical attribute of BEAM, the derived ones too. */
  values: Readonly<Record<string, Value>>;
}

export interface Table extends Named, Version<Table> {
  site: Site;
  /** The built-in table whose columns it has. */
  type: string | undefined;
  /** In lower case. Absent if not known. */
  columns: readonly string[] | undefined;
}

export interface Use {
  site: Site;
  sequence: Sequence;
  layout: Layout;
  range: string | undefined;
}

/** A command that was executed. */
export interface CommandRun {
  site: Site;
  name: string;
  /** The attributes given, by name; of a repeated one, the last. */
  settings: ReadonlyMap<string, Setting>;
  /** The expansion that it works on. */
  use: Use | undefined;
}

export function textSetting(run: Pick<CommandRun, "settings">, attribute: string): string | undefined {
  const value = run.settings.get(attribute)?.value;
  return typeof value === "string" ? value : undefined;
}

export function listSetting(run: Pick<CommandRun, "settings">, attribute: string): readonly string[] {
  const value = run.settings.get(attribute)?.value;
  return Array.isArray(value) ? value.filter((item): item is string => typeof item === "string") : [];
}
