// What the statements around the cursor tell: the block that it is in, and how the author writes.
import {
  lastAtOrBefore,
  statementsIn,
  statementsOf,
  type Command,
  type Script,
  type Word,
} from "../../../grammars/madx";
import { effectsOf, findCommand } from "../../../core/catalog";

export interface OpenBlock {
  /** The name of the opening command. */
  kind: string;
  opener: Command;
}

/** How far before and after the cursor the author's habits are sampled. */
const SAMPLE_LENGTH = 6000;

export function blockAround({ chunks, starts }: Script, offset: number): OpenBlock | undefined {
  const current = lastAtOrBefore(starts, offset);
  for (let index = Math.min(current, chunks.length - 1); index >= 0; index--) {
    const own = chunks[index]!.statements;
    const statements = index < current ? own : [...statementsIn(own, 0)].map(({ statement }) => statement);
    for (let at = statements.length - 1; at >= 0; at--) {
      const statement = statements[at]!;
      if (statement.kind !== "command" || starts[index]! + statement.end >= offset) continue;
      const { key } = statement.head;
      const { block } = effectsOf(key);
      if (block?.closer === key) return undefined;
      if (block?.opener === key) return { kind: key, opener: statement };
    }
  }
  return undefined;
}

export type Casing = (word: string) => string;

const lower: Casing = (word) => word;
const upper: Casing = (word) => word.toUpperCase();
const capitalised: Casing = (word) => word.charAt(0).toUpperCase() + word.slice(1);

function casingOf(text: string): Casing {
  if (!/[A-Z]/.test(text)) return lower;
  return /^[A-Z][^A-Z]*[a-z]/.test(text) ? capitalised : upper;
}

function commonest(words: readonly Word[]): Casing | undefined {
  const counts = new Map<Casing, number>();
  for (const casing of words.map(({ text }) => casingOf(text))) counts.set(casing, (counts.get(casing) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** Many write `TWISS, file=…`, so commands and attributes are counted apart. With no example, `typed` decides. */
export function casingsAround(script: Script, offset: number, typed: string): Record<"command" | "attribute", Casing> {
  const [commands, attributes]: [Word[], Word[]] = [[], []];
  const add = (list: Word[], word: Word, base: number): void => {
    if (offset < base + word.start || offset > base + word.end) list.push(word);
  };
  for (const from of [offset - SAMPLE_LENGTH, 0]) {
    for (const { statement, base } of statementsOf(script, from, from + 2 * SAMPLE_LENGTH)) {
      if ("keyword" in statement) add(commands, statement.keyword, base);
      else if (statement.kind === "assignment") for (const prefix of statement.prefixes) add(commands, prefix, base);
      if (statement.kind !== "command") continue;
      if (findCommand(statement.head.key)) add(commands, statement.head, base);
      for (const { name, operator } of statement.arguments) if (name && operator) add(attributes, name, base);
    }
    if (commands.length) break;
  }
  const [command, attribute] = [commonest(commands), commonest(attributes)];
  const otherwise = command ?? attribute ?? (/[a-z]/.test(typed) ? lower : casingOf(typed));
  return { command: command ?? otherwise, attribute: attribute ?? otherwise };
}
