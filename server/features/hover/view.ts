import { execOf, placeOf, type Scope, type Site, type Unknown } from "../../../core/model";
import { statementComment } from "../../../core/literate";
import { fileLabel } from "../fileLabel";
import type { Later } from "../moments";
import type { Snapshot } from "../snapshot";
import { code, plainText } from "./markup";

/** The moment of the job from which a name is described. */
export interface View {
  snapshot: Snapshot;
  scope: Scope;
  /** The executions of the statement that holds the name. */
  sites: readonly Site[];
  uriOf: (path: string) => string;
}

export function linkTo({ snapshot, scope, uriOf }: View, site: Site): string {
  // Its first character ends where it is now, even if lines have been typed right before it.
  const { start } = site.statement;
  const { file, end } = snapshot.current(placeOf(site, { start, end: start + 1 }));
  const line = file.positionAt(end).line + 1;
  const uri = uriOf(file.path);
  if (!uri.startsWith("file:")) return `line ${line}`;
  const target = uri.replace(/[\s()<>\\|"']/g, (mark) => `%${mark.charCodeAt(0).toString(16).padStart(2, "0")}`);
  return `[${plainText(`${fileLabel(scope.model, file.path).replaceAll("`", "'")}:${line}`)}](${target}#L${line})`;
}

/** "here" or "at file:line", and the EXEC if it is in a macro. */
export function where(view: View, site: Site): string {
  const exec = execOf(site);
  const place = site === view.sites[0] ? "here" : `at ${linkTo(view, site)}`;
  return exec?.statement.kind === "exec"
    ? `${place}, by ${code(exec.statement.macro.text)} run at ${linkTo(view, exec)}`
    : place;
}

/** Completes "It is 3 …". */
export function when(view: View, { use }: Later): string {
  return use ? `at USE (${linkTo(view, use.site)})` : "at the end of the job";
}

/** Completes "It is unknown …". */
export function because(view: View, { reason, site }: Unknown): string {
  return `because ${plainText(reason)}${site && site !== view.sites[0] ? ` (${linkTo(view, site)})` : ""}`;
}

/** The `!` comment of the first of these statements that has one. */
export function commentOf(...sites: (Site | undefined)[]): string {
  for (const site of sites) {
    const comment = site && statementComment(site.file.script, placeOf(site));
    if (comment) return plainText(comment);
  }
  return "";
}
