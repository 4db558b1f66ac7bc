import { isName, UserError } from "../../../core/project";
import { foldCase } from "../../../grammars";
import { madxExpression } from "../expressions";
import type { JobWalk } from "./jobWalk";
import { argumentOf, stringOf, type Source, type SourceStatement } from "./source";

/** `name` is `kqf` or `qf->k1`, in lower case. */
export interface Override {
  name: string;
  value: string;
  owner: string;
  attribute: string | undefined;
}

export function overridesOf(values: Record<string, string | number>): Override[] {
  return Object.entries(values).map(([written, value]) => {
    const name = foldCase(written.trim());
    const [owner = "", attribute, ...more] = name.split("->");
    if (more.length || !isName(owner.replace(/^beam%/, "")) || !isName(attribute ?? owner)) {
      throw new UserError(`Cannot set ${JSON.stringify(written)}: it is neither a variable nor element->attribute.`);
    }
    return { name, value: madxExpression(String(value)), owner, attribute };
  });
}

/** The statements that define the name, as they are written. */
export function definitionsIn(source: Source, override: Override): SourceStatement[] {
  return source
    .allStatements(({ start, end }) => foldCase(source.text.slice(start, end)).includes(override.owner))
    .filter((statement) => source.text[statement.end - 1] === ";" && defines(statement, override));
}

function defines(statement: SourceStatement, { name, owner, attribute }: Override): boolean {
  const { node } = statement;
  if (node.kind === "assignment") {
    const { target } = node;
    return name === (target.kind === "name" ? target.key : `${target.owner.key}->${target.attribute.key}`);
  }
  if (node.kind !== "command" || !attribute) return false;
  if (node.label) return node.label.key === owner;
  if (!/^beam(?:%|$)/.test(owner)) return node.head.key === owner && argumentOf(statement, attribute) !== undefined;
  const sequence = node.head.key === "beam" ? argumentOf(statement, "sequence") : undefined;
  return node.head.key === owner || (sequence !== undefined && `beam%${stringOf(sequence)}` === owner);
}

/**
 * Rewrites every definition of the given names, so that all that the job computes from them follows. Returns the
 * statements to run first, for knobs that the job uses and never sets.
 */
export async function applyOverrides(walk: JobWalk, overrides: Override[]): Promise<string> {
  const sources = walk.visits.map(({ source }) => source);
  const buildsNames = sources.some((source) =>
    source.allStatements(() => false).some(({ node }) => node.kind === "macro" && node.parameters.length),
  );
  let prelude = "";
  for (const override of overrides) {
    const { name, value, attribute } = override;
    const written = sources.flatMap((source) => definitionsIn(source, override));
    for (const statement of written) {
      const { node } = statement;
      const semicolon = node.end - 1;
      // Of an attribute that is given twice, MAD-X takes the last.
      const text =
        node.kind === "assignment"
          ? ` ${value}`
          : `, ${attribute}${argumentOf(statement, attribute!)?.operator ?? "="}${value}`;
      walk.rewriter.replace(statement, text, {
        start: node.kind === "assignment" ? node.operator.end : semicolon,
        end: semicolon,
      });
    }
    if (written.length && !attribute && !buildsNames) continue;
    const { executedDefinitions } = await import("./executedDefinitions");
    const built = executedDefinitions(walk, override, written.length > 0).filter((each) => !written.includes(each));
    // Such a statement is in a macro, and defines other names as well, so it stays and is followed by ours.
    for (const statement of built) walk.rewriter.insertAfter(statement, `${name} = ${value};`);
    if (!attribute && written.length + built.length === 0) prelude += `${name} = ${value};\n`;
  }
  return prelude;
}
