// What a job defines. Nothing is overwritten: a new version points to the one before, so any moment can be looked at.
import type { Argument, Expression, LineDefinition, MacroDefinition, Statement } from "../../grammars/madx";
import type { CommandFacts } from "../catalog";
import type { Layout } from "./layout/layout";
import type { PermanentMisalignment } from "./layout/misalignment";
import type { Site } from "./site";
import type { TableSource } from "./tables/contents";
import type { Unknown, Value } from "./value";

export interface Version<T> {
  /** The step that made it; -1 for what MAD-X defines itself. */
  readonly step: number;
  readonly previous: T | undefined;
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
  readonly name: string;
  readonly key: string;
}

/** An expression after `:=`, computed anew whenever it is read. */
export class Formula {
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
  readonly origin: "predefined" | "assignment" | "read" | "command";
  readonly site: Site | undefined;
  readonly value: Quantity;
  readonly constant: boolean;
  readonly integer: boolean;
}

/** A value that takes the place of the one that the job assigns. */
export interface Override {
  readonly value: number;
  /** The one assignment that it applies to. Without it, it applies to all. */
  readonly statement?: Statement | undefined;
}

export interface OptionValue extends Version<OptionValue> {
  readonly setting: Setting;
}

/** One attribute given one value. A logical is 0 or 1, and a string is as MAD-X keeps it. */
export interface Setting {
  readonly attribute: string;
  readonly value: Quantity | string | readonly Quantity[] | readonly string[];
  readonly site: Site;
  /** Absent where `->` or MAD-X itself set it. */
  readonly argument: Argument | undefined;
}

/** An element, a built-in class, or a BETA0 block. */
export interface Element extends Named, Version<Element> {
  readonly site: Site | undefined;
  /** The version that it was defined from. Later updates of that do not reach it. */
  readonly parent: Element | undefined;
  /** Those of its built-in class. Absent where even the class is unknown. */
  readonly facts: CommandFacts | undefined;
  /** Those of its definition. `Model.settingsOf` gives them with the later updates. */
  readonly initialSettings: readonly Setting[];
  /** Where `Model.updates` holds the updates. */
  readonly updateSlot: number;
  /** Why none of its attributes is known. */
  readonly unknown: Unknown | undefined;
  /** If MAKETHIN made it: of which element, and how that was sliced. */
  readonly slice?: Slicing & { readonly of: Element };
}

export interface Slicing {
  readonly count: number;
  readonly isThick: boolean;
}

/** One statement that changed an element. The elements that have had one name share a chain of these. */
export interface Update {
  /** The `initialSettings` of the element. What INSTALL or CYCLE copies has the same, and so the same updates. */
  readonly of: readonly Setting[];
  readonly settings: readonly Setting[];
  readonly previous: Update | undefined;
}

export interface Placement {
  readonly key: string;
  readonly isSequence: boolean;
  /** 1 for the first placement of that name in the sequence. */
  readonly occurrence: number;
  readonly site: Site;
  readonly at: Quantity;
  /** As written: `ip1` or `ip[2]`. */
  readonly from: string | undefined;
  /** The element's length when it was placed. MAD-X goes on using it inside a subsequence. */
  readonly lengthWhenPlaced: Value;
  /** DX, DY, DS, DTHETA, DPHI, DPSI and SLICE_STRAIGHT that were given on a plain placement. */
  readonly misalignment: readonly Setting[] | undefined;
  /** After MAKETHIN or REPLACE, the misalignment comes from the element that was here before. */
  readonly keptMisalignment?: { readonly values: PermanentMisalignment | undefined };
  /** The step of the MAKETHIN that made it. `site` is still that of the thick element's placement. */
  readonly slicedAt?: number;
}

export interface Sequence extends Named, Version<Sequence> {
  /** The SEQUENCE or LINE statement. */
  readonly site: Site;
  /** The fraction of an element's length from the point that `at` gives to its centre. */
  readonly toCentre: 0.5 | 0 | -0.5;
  readonly length: Quantity;
  readonly refpos: string | undefined;
  /** With `name$start` and `name$end`. */
  readonly placements: readonly Placement[];
  /** Why the placements are not known. */
  readonly unknown: Unknown | undefined;
  readonly deleted: boolean;
}

export interface Line extends Named, Version<Line> {
  readonly site: Site;
  readonly definition: LineDefinition;
}

export interface Macro extends Named, Version<Macro> {
  readonly site: Site;
  readonly definition: MacroDefinition;
}

export interface Beam extends Version<Beam> {
  /** The last BEAM or RESBEAM. Absent for the default beam until one is given. */
  readonly site: Site | undefined;
  readonly particle: string;
  /** Every numeric and logical attribute of BEAM, the derived ones too. */
  readonly values: Readonly<Record<string, Value>>;
}

export interface Table extends Named, Version<Table> {
  /** The command that made it. */
  readonly site: Site;
  /** The command that made this version, such as a FILL. */
  readonly changedBy: Site;
  readonly source: TableSource | Unknown;
  /** MAD-X fills it row by row, and so `table(name, column)` reads no row of it. */
  readonly grows: boolean;
  /** The built-in table whose columns it has. */
  readonly type: string | undefined;
  /** In lower case. Absent if not known. */
  readonly columns: readonly string[] | undefined;
}

export interface Use {
  readonly site: Site;
  readonly sequence: Sequence;
  readonly layout: Layout;
  readonly range: string | undefined;
}

/** A command that was executed. */
export interface CommandRun {
  site: Site;
  name: string;
  /** The attributes given, by name; of a repeated one, the last. */
  settings: ReadonlyMap<string, Setting>;
  /** All of them in order, if one is repeated, as in `betx>1, betx<5`. */
  repeated?: readonly Setting[];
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
