import {
  lastAtOrBefore,
  statementAt,
  statementsIn,
  statementsOf,
  type Located,
  type Script,
} from "../../../grammars/madx";
import type { Model, Steps } from "../../../core/model";
import type { Place, SourceFile } from "../../../core/project";
import { occurrencesIn, type Occurrence } from "../occurrences/occurrences";
import { overlap } from "../occurrences/parameters";
import { builtNames, execChain, type BuiltName } from "./builtNames";
import { isParameter, symbolOf, type Symbol } from "./symbol";

const MAX_KEYS_IN_PATTERN = 200;

export interface Reference extends Place {
  occurrence: Occurrence;
  /** Present where the name is not in the text. The place is then in the macro's body, as it was analysed. */
  built?: BuiltName;
  /** Of a parameter: the longer word that it is part of. */
  word?: Occurrence | undefined;
}

/** The statements whose own text has a match of a global pattern. Most of a large file is never looked at. */
export function* statementsMatching({ text, chunks, starts }: Script, pattern: RegExp): Generator<Located> {
  const search = new RegExp(pattern);
  for (let match = search.exec(text); match; match = search.exec(text)) {
    const index = lastAtOrBefore(starts, match.index);
    const base = starts[index]!;
    for (const located of statementsIn(chunks[index]!.statements, base)) {
      const { statement } = located;
      const own = text.slice(
        base + statement.start,
        base + ("body" in statement ? statement.body.start : statement.end),
      );
      if (own.search(pattern) >= 0) yield located;
    }
    search.lastIndex = base + chunks[index]!.length;
  }
}

/** Where the symbols occur in some files of a job: in the text, and in what the job's macros build. */
export function* search(symbols: readonly Symbol[], files: readonly SourceFile[], model: Model): Steps<Reference[]> {
  const ids = new Set(symbols.map(({ id }) => id));
  const keys = new Set(symbols.map(({ key }) => key));
  const isWanted = (occurrence: Occurrence): boolean => ids.has(symbolOf(occurrence, model).id);
  const names = yield* builtNames(model);
  const built = [...keys].flatMap((key) => names.get(key) ?? []);
  const passed = passedArguments(built, isWanted);
  const found: Reference[] = [];
  for (const file of files) {
    for (const located of statementsMatching(file.script, patternFor(symbols))) {
      for (const occurrence of occurrencesIn(located, model)) {
        if (!keys.has(occurrence.key)) continue;
        const isMeant = occurrence.isArgument
          ? (passed.get(`${located.base + located.statement.start} ${file.path} ${occurrence.key}`) ??
            (isWanted(occurrence) && !(yield* isOnlyPartOfNames(occurrence, file, model))))
          : isWanted(occurrence);
        if (isMeant) found.push({ file, start: occurrence.start, end: occurrence.end, occurrence });
      }
      yield;
    }
  }
  const paths = new Set(files.map(({ path }) => path));
  for (const name of built) {
    const { occurrence, site } = name;
    if (paths.has(site.file.path) && isWanted(occurrence) && !(occurrence.isArgument && name.isWhole))
      found.push({ file: site.file, start: occurrence.start, end: occurrence.end, occurrence, built: name });
  }
  return found;
}

/** A parameter occurs in one macro or line. Its letters may stand in any word, and in statements that are not sound. */
export function searchParameter(parameter: Occurrence, file: SourceFile, model: Model): Reference[] {
  const owner = statementAt(file.script, parameter.declaredAt!)!;
  return [...statementsOf(file.script, owner.base, owner.base)]
    .filter(({ statement, parents }) => statement === owner.statement || parents.includes(owner.statement))
    .flatMap((located) => {
      const names = occurrencesIn(located, model);
      return names
        .filter((occurrence) => isParameter(occurrence) && occurrence.declaredAt === parameter.declaredAt)
        .map((occurrence) => {
          const word = names.find((each) => each.isBuilt && overlap(each, occurrence));
          return { file, start: occurrence.start, end: occurrence.end, occurrence, word };
        });
    });
}

function patternFor(symbols: readonly Symbol[]): RegExp {
  if (symbols.length > MAX_KEYS_IN_PATTERN) return /\w/g;
  // Every statement of a sequence has an `at`, but few name its owner.
  const keys = symbols.map(({ key, owner = key }) => owner.replace(/\W/g, "\\$&").replace(/\\(?=[^ -~])/g, ""));
  return new RegExp(`(?<![a-z_])(?:${keys.join("|")})(?![a-z\\d])`, "gi");
}

/** An argument of EXEC is whatever the macro uses it as. By place and key: whether that is one of the symbols. */
function passedArguments(built: BuiltName[], isWanted: (occurrence: Occurrence) => boolean): Map<string, boolean> {
  const passed = new Map<string, boolean>();
  for (const { occurrence, exec, isWhole } of built) {
    if (!isWhole || occurrence.isArgument || occurrence.kind === "value") continue;
    for (const { base, statement, file } of execChain(exec)) {
      const place = `${base + statement.start} ${file.path} ${occurrence.key}`;
      passed.set(place, passed.get(place) === true || isWanted(occurrence));
    }
  }
  return passed;
}

/** In `exec, m(qf)`, where the macro only builds `k.qf`, the argument is not the element. */
function* isOnlyPartOfNames({ start, key }: Occurrence, file: SourceFile, model: Model): Steps<boolean> {
  const holdsIt = ({ file: { path }, base, statement }: BuiltName["exec"]): boolean =>
    path === file.path && base + statement.start <= start && start < base + statement.end;
  for (const [other, names] of yield* builtNames(model))
    if (other !== key && other.includes(key) && names.some(({ exec }) => execChain(exec).some(holdsIt))) return true;
  return false;
}
