import type { Span, Statement } from "../../grammars/madx/ast";
import type { Place, SourceFile } from "../project/sourceFile";
import type { Unknown } from "./value";

/** The step of a statement that the job never executes. */
export const NEVER = -2;

/** One execution of a statement. */
export interface Site {
  file: SourceFile;
  /** Add it to an offset in the statement to get the offset in the file. In a macro, offsets lead to its body. */
  base: number;
  statement: Statement;
  /** Its index in the trace. */
  step: number;
  /** The CALL or EXEC that led here. */
  caller: Site | undefined;
  /** Why MAD-X may not execute it, or not as written. */
  uncertainty: Unknown | undefined;
}

export function placeOf(site: Site, span: Span = site.statement): Place {
  return { file: site.file, start: site.base + span.start, end: site.base + span.end };
}

/** The EXEC whose expansion holds the statement, if any. */
export function execOf({ caller }: Site): Site | undefined {
  return caller && caller.statement.kind !== "command" ? caller : undefined;
}
