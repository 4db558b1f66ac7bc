// A lattice file holds tens of thousands of one-line definitions. Cutting out and marking each would cost a fifth of
// the LHC job's time, so in a large file they are passed over in runs, and looked into only when there is a reason.
import { commandNames } from "../../../core/catalog";
import { readUnit, type InputUnit } from "./inputUnits";

export interface DefinitionRun {
  start: number;
  end: number;
}

const LARGE_FILE = 50_000;
const LINES_PER_RUN = 50;

const NAME = String.raw`(?!(?:${commandNames().join("|")}|shared)[^\w.$#]|line|macro)[a-z][\w.$#]*[ \t]*`;
const PLAIN = String.raw`[^;{}"'!/%\n]*`;
// `{name}` may be a template's placeholder.
const VALUES = String.raw`${PLAIN}(?:(?:\/(?![/*])|\{(?![a-z_]\w*[:}])${PLAIN}\})${PLAIN})*`;
const DEFINITION = String.raw`(?:(?:const|real|int)[ \t]+)*${NAME}(?:(?::[ \t]*${NAME})?(?:,${VALUES})?|:?=${VALUES});`;
const RUN = new RegExp(
  String.raw`(?:[ \t\r]*(?:${DEFINITION}[ \t\r]*)?(?:(?:!|\/\/)[^\n]*)?\n){2,${LINES_PER_RUN}}`,
  "iy",
);
const LONGEST_LINE = 2000;

/** The whole text, in order. */
export function* unitsAndRuns(text: string): Generator<InputUnit | DefinitionRun> {
  for (let start = 0; start < text.length;) {
    RUN.lastIndex = 0;
    // The bound keeps an enormous line from the pattern's stack.
    const run = text.length > LARGE_FILE && RUN.exec(text.slice(start, start + LINES_PER_RUN * LONGEST_LINE));
    const next = run ? { start, end: start + run[0].length } : readUnit(text, start);
    if (!next) return;
    yield next;
    start = "end" in next ? next.end : start + next.masked.length;
  }
}
