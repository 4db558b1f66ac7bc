// The variables and elements that a study file names, checked against its job while the file is typed.
import { getLocation, getNodePath, getNodeValue, parseTree, type Node } from "jsonc-parser";
import { foldCase } from "../../grammars";
import { didYouMean, suggest } from "../../core/catalog";
import { parseExpression } from "../../grammars/madx";
import { dependenciesOf, inputsOf, Scope, type Model } from "../../core/model";
import { dirname, locate, stampOf, UserError } from "../../core/project";
import type { JobStudy } from "./format/job";
import type { StudyFile } from "./format/studyFile";
import { ownStatements } from "./process/statements";
import { staticModel } from "./process/staticModel";

type Role = "variable" | "element" | "expression" | "error";

/** Offsets are those of the study's text. */
export interface NameProblem {
  start: number;
  end: number;
  message: string;
}

/** By the keys that lead to a text. Indexes are left out. A trailing `:` means the key itself. */
const ROLES: [RegExp, Role][] = [
  [/^(?:variables:|tuneKnobs|parameters\.variables(?:\.name)?)$/, "variable"],
  [
    /^(?:observe|(?:monitors|steerers)(?:\.[xy])?|parameters\.(?:quadrupoles|multipoles|\w+Gains|monitorRolls))$/,
    "element",
  ],
  [/^results\.[^.:]+$/, "expression"],
  [/^errors\.values:$/, "error"],
];
const ERROR_PREFIX = /^(?:[Δ∆δ]|abs:|rel:)/;

function roleAt(path: (string | number)[], isKey: boolean): Role | undefined {
  const keys = (isKey ? path.slice(0, -1) : path)
    .filter((key) => typeof key === "string")
    .map((key) => key.replaceAll(".", "_"));
  return ROLES.find(([pattern]) => pattern.test(keys.join(".") + (isKey ? ":" : "")))?.[1];
}

export class StudyNames {
  private static last: { key: string; stamps: string; model: Model } | undefined;
  private readonly scope: Scope;
  /** The keys of the variables that the study scans. */
  private readonly scanned: string[];

  private constructor(
    private readonly text: string,
    private readonly root: Node,
    private readonly model: Model,
  ) {
    this.scope = new Scope(model);
    this.scanned = Object.keys((getNodeValue(root) as { variables?: object }).variables ?? {}).map(foldCase);
  }

  /** Undefined while the file names no job that can be read. It need not be a valid study. */
  static of(path: string, text: string): StudyNames | undefined {
    const root = parseTree(text, [], { allowTrailingComma: true });
    const study = (root?.type === "object" ? getNodeValue(root) : {}) as JobStudy;
    const jobs: unknown[] = [study.job].flat();
    if (!jobs.length || jobs.some((job) => typeof job !== "string")) return undefined;
    const statements = ownStatements(study).map((own) => own.text);
    const key = JSON.stringify([path, study.job, study.templateValues, statements]);
    const stampsOf = (model: Model): string => [...model.files.keys()].map(stampOf).join();
    if (this.last?.key !== key || this.last.stamps !== stampsOf(this.last.model)) {
      const file: Pick<StudyFile, "path" | "resolve"> = { path, resolve: (name) => locate(name, dirname(path)) };
      try {
        const model = staticModel(study, { file }, statements);
        this.last = { key, model, stamps: stampsOf(model) };
      } catch (error) {
        if (error instanceof UserError) return undefined;
        throw error;
      }
    }
    return new StudyNames(text, root!, this.last.model);
  }

  problems(): NameProblem[] {
    if (this.model.incompleteFrom) return [];
    const found: NameProblem[] = [];
    const visit = (node: Node): void => {
      node.children?.forEach(visit);
      if (node.type !== "string") return;
      const isKey = node.parent?.type === "property" && node.parent.children![0] === node;
      const role = roleAt(getNodePath(node), isKey);
      for (const message of role ? this.problemsOf(node.value as string, role) : [])
        found.push({ start: node.offset, end: node.offset + node.length, message });
    };
    visit(this.root);
    return found;
  }

  /** The names that fit the text at an offset, and the start of the word that they replace. */
  completions(offset: number): { start: number; names: string[]; areVariables: boolean } | undefined {
    const { path, isAtPropertyKey, previousNode } = getLocation(this.text, offset);
    const role = roleAt(path, isAtPropertyKey);
    if (!role || !previousNode || offset <= previousNode.offset) return undefined;
    const typed = this.text.slice(previousNode.offset + 1, offset);
    const areVariables = role !== "element" && (role !== "error" || ERROR_PREFIX.test(typed));
    return {
      start: offset - /[\w.$]*$/.exec(typed)![0].length,
      names: areVariables ? this.variables() : this.elements(),
      areVariables,
    };
  }

  private problemsOf(text: string, role: Role): string[] {
    if (role === "element") return this.elementProblem(text.replace(/\[\d+\]$/, ""));
    if (role === "variable") return this.targetProblem(text);
    if (role === "error") {
      if (ERROR_PREFIX.test(text)) return this.targetProblem(text.replace(ERROR_PREFIX, ""));
      return text.includes("<") ? this.problemsOf(text.split("<")[0]!, "element") : [];
    }
    return inputsOf(parseExpression(text)).flatMap((input) => {
      if (input.kind !== "name") return this.targetProblem(`${input.owner.text}->`);
      return this.scanned.includes(input.key) || input.key.startsWith("error.") ? [] : this.targetProblem(input.text);
    });
  }

  private targetProblem(target: string): string[] {
    const [name = "", attribute] = target.split("->");
    const key = foldCase(name);
    if (attribute !== undefined)
      return /^beam(?:%|$)/.test(key) || this.scope.block(key) ? [] : this.elementProblem(name);
    if (
      this.model.variables.has(key) ||
      this.model.usedVariables.has(key) ||
      dependenciesOf(this.model).isInFormula(key)
    )
      return [];
    // A scan may bring a variable of its own, which its errors or results then read.
    const words = foldCase(this.text).match(/[\w.$#]+/g) ?? [];
    if (this.scanned.includes(key) && words.filter((word) => word === key).length > 1) return [];
    return [`The job has no variable ${name}.${didYouMean(suggest(key, this.variables().map(foldCase)))}`];
  }

  private elementProblem(name: string): string[] {
    const key = foldCase(name);
    const { layout } = this.model.uses.at(-1) ?? {};
    // Slices and the ends of a sequence get their names from MAD-X.
    if (this.scope.element(key) || layout?.unknown || /\$|\.\.\d+$|^drift_\d+$/.test(key)) return [];
    return [`The job has no element ${name}.${didYouMean(suggest(key, this.elements().map(foldCase)))}`];
  }

  private variables(): string[] {
    return this.model.variables.values().flatMap(({ name, site }) => (site ? name : []));
  }

  private elements(): string[] {
    return [...new Set(this.model.uses.at(-1)?.layout.nodes.map(({ element }) => element.name))];
  }
}
