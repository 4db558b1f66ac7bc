// How far a script still says what it said at the last run, whatever has happened to its comments and layout.
import {
  codeIn,
  lastAtOrBefore,
  statementsOf,
  type Located,
  type Script,
  type Statement,
} from "../../../grammars/madx";
import { foldCase } from "../../../grammars";

/** These can be added, changed and removed with no effect on any result. */
const ONLY_PRINTS = new Set(["value", "print", "printf", "show", "title"]);

export class Alignment {
  /** From this offset on, the script does something else than it did. Infinity if it does not. */
  readonly changedFrom: number = Infinity;
  private readonly starts = [0];
  /** From each start on, what to add to an offset. NaN for a statement that is new. */
  private readonly shifts = [0];

  constructor(before: Script, now: Script) {
    if (before.text === now.text) return;
    const [olds, news] = [statementsOf(before), statementsOf(now)];
    const next = (statements: Generator<Located>): Located | undefined =>
      statements.next().value as Located | undefined;
    let last: Located | undefined;
    for (let [old, present] = [next(olds), next(news)]; old ?? present;) {
      if (old && present && isSame(before, old, now, present)) {
        this.shift(startOf(present), startOf(old) - startOf(present));
        [last, old, present] = [present, next(olds), next(news)];
      } else if (present && onlyPrints(present.statement)) {
        this.shift(startOf(present), NaN);
        present = next(news);
      } else if (old && onlyPrints(old.statement)) old = next(olds);
      else {
        // A change in a loop reaches the statements before it, on the next pass.
        const isInBlock = Boolean(old?.parents.length) || Boolean(present?.parents.length);
        const loop =
          isInBlock && last ? [...last.parents, last.statement].find(({ kind }) => kind === "while") : undefined;
        this.changedFrom = present ? startOf(present) : now.text.length;
        if (loop) this.changedFrom = last!.base + loop.start;
        return;
      }
    }
  }

  /** Where the statement that starts here stood. NaN if it is new. */
  offsetBefore(offset: number): number {
    return offset + this.shifts[lastAtOrBefore(this.starts, offset)]!;
  }

  private shift(start: number, shift: number): void {
    if (Object.is(shift, this.shifts.at(-1))) return;
    this.starts.push(start);
    this.shifts.push(shift);
  }
}

function startOf({ base, statement }: Located): number {
  return base + statement.start;
}

function onlyPrints(statement: Statement): boolean {
  return statement.kind === "command" && !statement.label && !statement.isBroken && ONLY_PRINTS.has(statement.head.key);
}

function isSame(before: Script, old: Located, now: Script, present: Located): boolean {
  if (old.statement === present.statement) return true;
  if (old.parents.length !== present.parents.length || old.statement.isBroken !== present.statement.isBroken)
    return false;
  const [a, b] = [headerText(before, old), headerText(now, present)];
  return a === b || withoutLayout(a) === withoutLayout(b);
}

function headerText({ text }: Script, { base, statement }: Located): string {
  return text.slice(base + statement.start, base + ("body" in statement ? statement.body.start : statement.end));
}

function withoutLayout(text: string): string {
  return codeIn(text).replace(/("[^"]*"|'[^']*')|[^"']+/g, (part, string) =>
    string ? part : foldCase(part).replace(/\s*([^\w.$#\s])\s*|^\s+|\s+$/g, "$1"),
  );
}
