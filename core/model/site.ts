import type { Script, Span, Statement } from "../../grammars/madx";
import type { Place, SourceFile } from "../project";
import type { Unknown } from "./value";

/** The step of a statement that the job never executes. */
export const NEVER = -2;

/** A file of a job. The models of the job share it, and it holds the text of the newest. */
export interface Source {
  file: SourceFile;
}

/** Where statements are executed from. */
export interface Origin {
  source: Source;
  /** The part of the text that holds the statements. In a macro, it holds the macro's definition. */
  chunk: Script["chunks"][number];
  /** Where the chunk was last seen in the script. */
  chunkIndex: number;
  /** The CALL or EXEC that led here. */
  caller: Site | undefined;
  /** Why MAD-X may not execute them, or not as written. */
  uncertainty: Unknown | undefined;
}

/** One execution of a statement. It outlives edits to other statements, so its offset is looked up, not kept. */
export class Site implements Origin {
  readonly source: Source;
  readonly chunk: Origin["chunk"];
  chunkIndex: number;
  readonly caller: Site | undefined;
  /** The statement's own execution may still find a reason. After that it does not change. */
  uncertainty: Unknown | undefined;

  constructor(
    origin: Origin,
    readonly statement: Statement,
    /** Grows with the order of execution. It has gaps, so it is no index into the trace. */
    readonly step: number,
  ) {
    this.source = origin.source;
    this.chunk = origin.chunk;
    this.chunkIndex = origin.chunkIndex;
    this.caller = origin.caller;
    this.uncertainty = origin.uncertainty;
  }

  get file(): SourceFile {
    return this.source.file;
  }

  /** Add it to an offset in the statement to get the offset in the file. In a macro, offsets lead to its body. */
  get base(): number {
    const { chunks, starts } = this.file.executed;
    const last = this.chunkIndex;
    // Edits move a chunk by a few places, so the search goes outwards from where it was.
    for (let distance = 0; distance <= Math.max(last, chunks.length); distance++) {
      if (chunks[last + distance] === this.chunk) return starts[(this.chunkIndex += distance)]!;
      if (distance <= last && chunks[last - distance] === this.chunk) return starts[(this.chunkIndex -= distance)]!;
    }
    // Only an outdated model holds a statement that has since been edited.
    return starts[last] ?? 0;
  }

  with(changes: Partial<Pick<Site, "statement" | "step" | "caller" | "uncertainty">>): Site {
    const changed = { ...this, ...changes };
    return new Site(changed, changed.statement, changed.step);
  }
}

export function placeOf(site: Site, span: Span = site.statement): Place {
  const { file, base } = site;
  return { file, start: base + span.start, end: base + span.end };
}

/** The EXEC whose expansion holds the statement, if any. */
export function execOf({ caller }: Site): Site | undefined {
  return caller && caller.statement.kind !== "command" ? caller : undefined;
}
