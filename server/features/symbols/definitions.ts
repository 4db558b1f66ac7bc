import { HOLE } from "../../../grammars/madx";
import { foldCase } from "../../../grammars";
import type { Model, Steps } from "../../../core/model";
import type { Position, SourceFile } from "../../../core/project";
import { builtNames } from "../navigation/builtNames";
import { outlineOf, type OutlineItem, type OutlineKind } from "../structure/outline";

/** A definition that does not keep its file's text alive. */
export interface WorkspaceSymbol {
  name: string;
  key: string;
  kind: OutlineKind;
  container: string | undefined;
  path: string;
  range: { start: Position; end: Position };
}

const BUILT_KINDS = ["variable", "element", "sequence", "macro", "block", "table"] as const;

export function* definitionsIn(file: SourceFile): Steps<WorkspaceSymbol[]> {
  const symbols: WorkspaceSymbol[] = [];
  function* add(items: OutlineItem[], container: string | undefined): Steps {
    for (const { kind, name, selection, children } of items) {
      if (kind !== "file" && kind !== "section") {
        const own = detached(name);
        symbols.push({
          name: own,
          key: foldCase(own),
          kind,
          container,
          path: file.path,
          range: file.rangeOf(selection),
        });
      }
      if (children.length) yield* add(children, kind === "heading" || kind === "section" ? container : detached(name));
      if (symbols.length % 256 === 0) yield;
    }
  }
  yield* add(yield* outlineOf(file.script), undefined);
  return symbols;
}

/** The names that a job's macros define from their arguments, each at its place in the macro. */
export function* builtDefinitionsOf(model: Model): Steps<WorkspaceSymbol[]> {
  const symbols: WorkspaceSymbol[] = [];
  for (const [key, names] of yield* builtNames(model)) {
    const found = names.find(({ occurrence }) => occurrence.access === "definition");
    const kind = BUILT_KINDS.find((each) => each === found?.occurrence.kind);
    if (!found || !kind || key.includes(HOLE)) continue;
    const { occurrence, site, exec } = found;
    const container = exec.statement.kind === "exec" ? detached(exec.statement.macro.text) : undefined;
    const name = detached(occurrence.text);
    symbols.push({
      name,
      key: foldCase(name),
      kind,
      container,
      path: site.file.path,
      range: site.file.rangeOf(occurrence),
    });
    yield;
  }
  return symbols;
}

/** V8 keeps a substring of 13 characters or more as a view of the whole text. */
function detached(text: string): string {
  return text.length < 13 ? text : structuredClone(text);
}
