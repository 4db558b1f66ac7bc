// MAD-X cannot list what it holds without harm (SAVE undoes USE). So the names come from executing the session's
// statements without MAD-X, and the values from MAD-X.
import {
  environmentOf,
  Formula,
  formulasOfInput,
  interpret,
  Scope,
  textSetting,
  type Element,
  type Setting,
} from "../../core/model";
import { join } from "node:path";
import { isName, madxString, type SourceStore } from "../../core/project";
import { visitValue } from "../../grammars/madx";
import { foldCase } from "../../grammars";
import { builtInTableNames, functionNames } from "../../core/catalog";
import type { MadxSession } from "./session";
import { formatNumber } from "../../core/numerics";

export type SessionItemKind = "variables" | "elements" | "sequences" | "tables";

export interface SessionItem {
  name: string;
  /** A live value, a class or a size. */
  detail: string;
  formula?: string;
}

export interface SessionPage {
  items: SessionItem[];
  total: number;
}

const RANDOM = new Set(["ranf", "gauss", "tgauss"]);
const MOST_FORMULA_DEPTH = 200;
const LONGEST_NAME = 45;
const numbered = (count: number): string[] =>
  Array.from({ length: count }, (_, index) => `${index + 1}`.padStart(4, "0"));
const TRACK_TABLES = numbered(10).flatMap((point) => numbered(20).map((particle) => `track.obs${point}.p${particle}`));

/** What a session holds after the given statements. */
export class SessionContents {
  private readonly scope: Scope;
  private readonly harmless = new Map<Formula, boolean>();

  constructor(
    private readonly session: MadxSession,
    cwd: string,
    statements: string,
    store: SourceStore,
  ) {
    const job = { file: join(cwd, "<session>"), cwd, isFragment: false, pathMappings: {}, templateValues: {} };
    store.setOverlay(job.file, statements);
    this.scope = new Scope(interpret(job, environmentOf(job, store)));
  }

  /** The first `count` of those whose name holds `search`, in alphabetical order. */
  async list(kind: SessionItemKind, search: string, count: number): Promise<SessionPage> {
    const { model } = this.scope;
    const page = async <T extends { name: string }>(
      all: Iterable<T>,
      describe: (found: T[]) => SessionItem[] | Promise<SessionItem[]>,
    ): Promise<SessionPage> => {
      const found = [...all]
        .map((item) => ({ item, key: foldCase(item.name) }))
        .filter(({ key }) => key.includes(foldCase(search)));
      const first = found.sort((a, b) => (a.key < b.key ? -1 : 1)).slice(0, count);
      return { items: await describe(first.map(({ item }) => item)), total: found.length };
    };
    const own = <T extends { site?: unknown }>(all: Iterable<T>): T[] => [...all].filter(({ site }) => site);
    if (kind === "tables") return page(await this.tables(), (tables) => tables);
    if (kind === "variables")
      return page(own(model.variables.values()), (found) => this.variables(found.map(({ name }) => name)));
    if (kind === "elements") {
      return page(own(model.elements.values()), (found) =>
        found.map(({ name, facts }) => ({ name, detail: facts?.name ?? "" })),
      );
    }
    const sequences = [...model.sequences.values()].filter(({ deleted, key }) => !deleted && !model.lines.has(key));
    const inUse = model.uses.at(-1)?.sequence.key;
    return page([...sequences, ...model.lines.values()], (found) =>
      found.map(({ name, key }) => ({
        name,
        detail: `${model.lines.has(key) ? "line" : "sequence"}${key === inUse ? ", in use" : ""}`,
      })),
    );
  }

  /** Those that the element or its parents set. */
  async attributes(name: string): Promise<SessionItem[]> {
    const element = this.scope.element(foldCase(name));
    const names = new Set<string>();
    for (let owner: Element | undefined = element; owner; owner = owner.parent) {
      for (const { attribute } of this.scope.model.settingsOf(owner)) names.add(attribute);
    }
    const settings = [...names].flatMap((attribute) => this.scope.setting(element!, attribute) ?? []);
    const isNumber = ({ value }: Setting): boolean => typeof value !== "string" && !Array.isArray(value);
    const values = await this.read(
      settings.map((each) =>
        isNumber(each) && this.isHarmless(each.value) ? `${name}->${each.attribute}` : undefined,
      ),
    );
    return settings.map((setting, index) => ({
      name: setting.attribute,
      detail: isNumber(setting) ? shown(values[index]) : (setting.argument?.text ?? ""),
      formula: formulaOf(setting.value),
    }));
  }

  /** The value of a variable or of `element->attribute`, if the session has it. */
  async lookUp(name: string): Promise<string | undefined> {
    const [owner = "", attribute] = foldCase(name).split("->");
    if (!attribute)
      return this.scope.model.variables.get(owner)?.site && ((await this.variables([owner]))[0]?.detail || undefined);
    const element = this.scope.element(owner);
    const isKnown = owner === "beam" || element?.facts?.attributes.get(attribute)?.type === "real";
    if (!isKnown || !isName(attribute) || attribute.length > LONGEST_NAME) return undefined;
    const isHarmless = this.isHarmless(element && this.scope.setting(element, attribute)?.value);
    return shown((await this.read([isHarmless ? name : undefined]))[0]) || undefined;
  }

  /** Reading a name that MAD-X lacks would create it. */
  private async variables(names: string[]): Promise<SessionItem[]> {
    const quantities = names.map((name) => this.scope.model.variables.get(name)?.value);
    const exists = await this.read(names.map((name) => (isReadable(name) ? `exist(${name})` : undefined)));
    const values = await this.read(
      names.map((name, index) => (exists[index] && this.isHarmless(quantities[index]) ? name : undefined)),
    );
    return names.flatMap((name, index) =>
      exists[index] === 0 ? [] : { name, detail: shown(values[index]), formula: formulaOf(quantities[index]) },
    );
  }

  private async tables(): Promise<SessionItem[]> {
    const { tables, commands } = this.scope.model;
    const tracks = commands.some(({ name }) => name.endsWith("track")) ? TRACK_TABLES : [];
    const names = [...new Set([...tables.keys(), ...builtInTableNames(), ...tracks])].filter(isReadable);
    const lengths = await this.read(names.map((name) => `table(${name}, tablelength)`));
    return names.flatMap((name, index) =>
      lengths[index] ? { name, detail: `${lengths[index]} row${lengths[index] > 1 ? "s" : ""}` } : [],
    );
  }

  /** Our questions must not end up in the file to which the user has sent the output. */
  private async read(expressions: (string | undefined)[]): Promise<(number | undefined)[]> {
    const assign = this.scope.model.commands.findLast(({ name }) => name === "assign");
    const file = assign && textSetting(assign, "echo");
    const [, values] = await Promise.all([
      file && this.session.send("assign, echo=terminal;"),
      this.session.evaluate(expressions.filter((text) => text !== undefined)),
      file && this.session.send(`assign, echo=${madxString(file)};`),
    ]);
    let next = 0;
    return expressions.map((text) => (text === undefined ? undefined : values[next++]));
  }

  /** Reading a random number would change all that follow, and reading a circular definition is fatal. */
  private isHarmless(quantity: unknown, depth = 0): boolean {
    if (!(quantity instanceof Formula)) return true;
    const known = this.harmless.get(quantity);
    if (known !== undefined || depth > MOST_FORMULA_DEPTH) return known ?? false;
    this.harmless.set(quantity, false);
    let harmless = true;
    visitValue(quantity.expression, (node) => {
      if (node.kind === "call") harmless &&= !RANDOM.has(node.callee.key);
      else if (node.kind === "name" || node.kind === "attribute")
        harmless &&= formulasOfInput(this.scope, node).every((formula) => this.isHarmless(formula, depth + 1));
    });
    this.harmless.set(quantity, harmless);
    return harmless;
  }
}

/** Without the last digits, which are rounding errors. */
function shown(value: number | undefined): string {
  return value === undefined ? "" : formatNumber(value, 12);
}

function formulaOf(quantity: unknown): string | undefined {
  return quantity instanceof Formula ? quantity.text : undefined;
}

function isReadable(name: string): boolean {
  return /^[a-z][\w.$#]*$/i.test(name) && name.length <= LONGEST_NAME && !functionNames.has(foldCase(name));
}
