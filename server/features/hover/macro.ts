import { expandMacro, HOLE, type Exec, type MacroDefinition } from "../../../grammars/madx";
import { placeOf, type Macro, type Scope } from "../../../core/model";
import { code, codeBlock, sections } from "./markup";
import { commentOf, where, type View } from "./view";
import { counted } from "../../../core/numerics";

const MAX_EXPANSION_SHOWN = 20_000;

/** The one that holds, or else the one that the job defines later. */
export function macroAround(scope: Scope, key: string): Macro | undefined {
  return scope.macro(key) ?? scope.model.macros.getByKey(key);
}

export function macroSignature({ name, parameters }: Pick<MacroDefinition, "name" | "parameters">): string {
  return parameters.length ? `${name.text}(${parameters.map(({ text }) => text).join(", ")})` : name.text;
}

/** With `exec`, it also shows what that statement expands to. */
export function macroHover(view: View, key: string, exec?: Exec): string {
  const [site] = view.sites;
  const macro = site?.statement.kind === "macro" ? definedBy(view, key) : macroAround(view.scope, key);
  if (!macro) return "";
  const { definition } = macro;
  const size = counted(definition.body.statements.length, "statement");
  return sections(
    [codeBlock(`${macroSignature(definition)}: macro`), commentOf(macro.site)],
    `${size}, defined ${where(view, macro.site)}.`,
    exec ? expansionOf(view, macro, exec) : [],
  );
}

function definedBy({ scope, sites }: View, key: string): Macro | undefined {
  let macro = scope.model.macros.getByKey(key);
  while (macro?.previous && macro.site !== sites[0]) macro = macro.previous;
  return macro;
}

function expansionOf({ scope, sites }: View, { definition }: Macro, exec: Exec): string[] {
  const executed = scope.model.list("expansions").findLast(({ site }) => site === sites[0])?.expansion;
  const values = exec.arguments.flatMap(({ tokens }) => tokens.map(({ key }) => (key.startsWith("$") ? HOLE : key)));
  const text = (executed ?? expandMacro(definition, values))?.text;
  if (!text?.trim()) return [];
  let title = "Expands to";
  if (!sites.length) title = "The job does not run this. It would expand to";
  if (sites.length > 1) title = `It runs ${sites.length} times, and first expands to`;
  return [title, codeBlock(laidOut(text.slice(0, MAX_EXPANSION_SHOWN)))];
}

/** A macro keeps no line breaks, so this makes new ones: a statement a line. */
function laidOut(text: string): string {
  const lines: string[] = [];
  const isBlock: boolean[] = [];
  let line = "";
  let depth = 0;
  const end = (): void => {
    if (line.trim()) lines.push("  ".repeat(Math.min(depth, 10)) + line.trim());
    line = "";
  };
  for (const [part] of text.matchAll(/"[^"]*"?|'[^']*'?|[{};]|[^"'{};]+/g)) {
    if (part === "}" && isBlock.pop()) {
      end();
      depth--;
      line = part;
      end();
    } else if (part === ";" && !line.trim() && lines.length) lines.push(lines.pop() + part);
    else line += part;
    if (part === "{") isBlock.push(/^\s*(?:(?:else\s*)?if|while)\s*\(|^\s*else\s*\{|:\s*macro\s*=\s*\{$/i.test(line));
    if (part === ";" || (part === "{" && isBlock.at(-1))) end();
    if (part === "{" && isBlock.at(-1)) depth++;
  }
  end();
  return lines.join("\n");
}

/** A labelled command, which EXEC repeats. */
export function labelHover(view: View, key: string): string {
  const site = view.scope.model.labels.getByKey(key);
  if (!site) return "";
  const { file, start, end } = placeOf(site);
  return sections(
    [codeBlock(file.text.slice(start, end)), commentOf(site)],
    `A labelled command, run ${where(view, site)}. ${code(`exec, ${key};`)} runs it again.`,
  );
}
