// The model tells what a job does, as far as that can be known. A run must know what it may do on any branch: MAD-X is
// given a copy of a called file only if neither that file nor the working directory can change before the CALL.
// This walk over the syntax tree collects that. It computes no values.
import { basename, extname } from "node:path";
import type { Argument, Command } from "../../../grammars/madx";
import { foldCase } from "../../../grammars";
import { apertureTypes, attributeRole, effectsOf } from "../../../core/catalog";
import { isFolder, locate, stampOf, WorkingDirectory, type Job } from "../../../core/project";
import { Diversion } from "./diversion";
import { Hazards } from "./hazards";
import { mapPath } from "./mappedPaths";
import { Rewriter } from "./rewriter";
import { argumentOf, codeOf, stringOf, type Source, type SourceStatement } from "./source";

/** A file, as it is read from one working directory. */
export interface Visit {
  source: Source;
  /** It may run again at any later moment. */
  repeats: boolean;
  caller?: Visit;
  changesFolder?: boolean;
  /** The walk has passed a RETURN in it, so the rest may not run. */
  returns?: boolean;
}

export interface Call {
  visit: Visit;
  /** Counts the statements in the order in which they may first run. */
  moment: number;
  cwd: string;
  repeats: boolean;
  /** The file's name as written, and where MAD-X will look for it; absent if a macro builds the name. */
  name?: string;
  path?: string;
  callee?: Visit;
  /** A link that the job is to make stands there already, and leads elsewhere. */
  hasOldLink: boolean;
}

/** A command that may name a file. `code` is what follows the command's name. */
export interface Mention {
  cwd: string;
  head: string;
  code: string;
}

/** A file that a command names. Where a macro builds the name, its extension at most is known. */
export interface NamedFile {
  path?: string;
  extension?: string;
}

interface Context {
  visit: Visit;
  repeats: boolean;
  conditional: boolean;
  parameters: string[];
}

const MOST_DEPTH = 90;
const NOTABLE_COMMAND =
  /^(?:return|system|chdir|assign|match|endmatch|use_macro|save\w*|sixtrack|twiss|survey|write|call)$/;
// An aperture type that is not built in names a file.
const NAMES_FILE = new RegExp(`file|[cm]list|offsetelem|apertype *=(?! *(?:${apertureTypes.join("|")})\\b)`, "i");
/** Shell commands that touch only the files that they name. */
const PLAIN_SHELL =
  /^\s*(?:(?:ln|mkdir|rm|cp|mv|touch|echo|cat|ls|date|pwd|sleep|test|hostname|whoami)\b[^$`*?;&|]*(?:;|&&|\|\||$)\s*)+$/;

export class JobWalk {
  readonly visits: Visit[] = [];
  readonly calls = new Map<SourceStatement, Call>();
  readonly mentions: Mention[] = [];
  readonly inputs: NamedFile[] = [];
  /** Tables and plots. */
  readonly outputs: NamedFile[] = [];
  readonly diversion = new Diversion();
  readonly rewriter = new Rewriter();
  /** Something runs that the walk cannot see, or builds the names of its files. */
  hasSurprises = false;
  savesState = false;
  private readonly hazards = new Hazards();
  private readonly callees = new Map<string, Visit>();
  private readonly unwalkedMacros = new Map<string, [SourceStatement, Context][]>();
  private readonly executedMacros = new Set<string>();
  private readonly directory: WorkingDirectory;
  private moment = 0;
  private isInMatch = false;
  private depth = 0;

  constructor(
    readonly job: Job,
    main: Source,
    private readonly open: (path: string) => Source | undefined,
  ) {
    this.directory = new WorkingDirectory(job);
    this.enter({ source: main, repeats: false }, false);
  }

  /** Where the walk stands; afterwards, where the job ends. */
  get cwd(): string {
    return this.directory.path;
  }

  /** Whether the CALL may read something else than the walk did. */
  mayChange(call: Call): boolean {
    return call.hasOldLink || this.hazards.effectOn(call.name ?? "", call.moment, repeats(call)) !== undefined;
  }

  private enter(visit: Visit, conditional: boolean): void {
    this.visits.push(visit);
    const context = { visit, repeats: false, conditional, parameters: [] };
    this.diversion.across(() => {
      for (const unit of visit.source.units) {
        if (unit.isSkipped) this.diversion.pass(unit);
        else this.walk(unit.statements, context);
      }
    });
  }

  private walk(statements: SourceStatement[], context: Context): void {
    this.depth++;
    for (const statement of statements) {
      const { node } = statement;
      this.moment++;
      this.diversion.pass(node);
      if (this.isInMatch) this.diversion.repeat();
      if (node.kind === "macro") this.define(node.name.key, statement, context);
      else if (node.kind === "exec") this.execute(node.macro.key, context);
      else if (node.kind === "command") this.command(node, statement, context);
      else this.walkBlock(statement, { ...context, repeats: context.repeats || node.kind === "while" });
    }
    this.depth--;
  }

  private walkBlock({ node, children }: SourceStatement, context: Context): void {
    if (!("body" in node)) return;
    const parameters = [...context.parameters, ...(node.kind === "macro" ? node.parameters.map(({ key }) => key) : [])];
    this.diversion.across(() => {
      this.walk(children, { ...context, parameters, conditional: true });
      this.diversion.pass(node.body);
    });
  }

  private define(name: string, macro: SourceStatement, context: Context): void {
    this.unwalkedMacros.set(name, [...(this.unwalkedMacros.get(name) ?? []), [macro, context]]);
    if (this.isInMatch || this.executedMacros.has(name) || context.parameters.length) this.walkMacro(name);
  }

  private execute(name: string | undefined, context: Context): void {
    for (const each of name && !isBuilt(name, context) ? [name] : [...this.unwalkedMacros.keys()]) this.walkMacro(each);
  }

  private walkMacro(name: string): void {
    const definitions = this.unwalkedMacros.get(name) ?? [];
    this.unwalkedMacros.delete(name);
    this.executedMacros.add(name);
    this.diversion.repeat();
    if (this.depth > MOST_DEPTH) return this.runUnseenScript();
    for (const [macro, context] of definitions) this.walkBlock(macro, { ...context, repeats: true });
  }

  private command(node: Command, statement: SourceStatement, context: Context): void {
    const head = node.head.key;
    if (!NOTABLE_COMMAND.test(head) && !NAMES_FILE.test(statement.source.text.slice(statement.start, statement.end)))
      return;
    const code = codeOf({ ...statement, start: statement.base + node.head.end });
    const text = foldCase(code);
    const literal = (argument: Argument | undefined): string | undefined =>
      argument && !isBuilt(argument.text, context) && !isBuilt(head, context) ? stringOf(argument) : undefined;
    const attribute = (name: string): string | undefined => literal(argumentOf(statement, name));
    this.mentions.push({ cwd: this.cwd, head, code });
    for (const argument of node.arguments) this.noteFile(head, argument, literal(argument), context);
    const isMapped = mapPath(statement, this.directory, this.job, this.rewriter);
    switch (head) {
      case "call":
        return this.call(statement, context, attribute("file")?.replaceAll("\\", "/"), isMapped);
      case "chdir":
        return this.changeFolder(context, attribute("dir"));
      case "system":
        if (isBuilt(text, context)) return this.allowAnything();
        return this.system(code.replace(/^[\s,]*["']|["']\s*$/g, ""), context);
      case "save_state":
      case "sixtrack":
        this.savesState ||= head === "save_state";
        return this.allowAnything();
      case "readtable":
      case "readmytable":
        this.hasSurprises ||= !attribute("file");
        return;
      case "use_macro":
        return this.execute(attribute("name"), context);
      case "match":
      case "endmatch":
        this.isInMatch = head === "match";
        break;
      case "return":
        context.visit.returns = true;
        break;
      case "assign":
        this.diversion.assign(!context.visit.returns && attribute("echo")?.toLowerCase() === "terminal");
    }
    const kind = isBuilt(code, context) && /file|echo/.test(text) ? "builtName" : undefined;
    this.hazards.add({ moment: this.moment, text: head + text, kind });
  }

  private noteFile(command: string, argument: Argument, name: string | undefined, context: Context): void {
    const role = attributeRole(command, argument.name?.key ?? "");
    if (role !== "inputFile" && (role !== "outputFile" || effectsOf(command).writesScripts)) return;
    const extension = extname(stringOf(argument));
    (role === "inputFile" ? this.inputs : this.outputs).push({
      path: name && this.directory.resolve(name, command),
      extension: name || (extension && !isBuilt(extension, context)) ? extension : undefined,
    });
  }

  private call(statement: SourceStatement, context: Context, name: string | undefined, isMapped: boolean): void {
    const { visit } = context;
    const path = name ? this.directory.resolve(name) : undefined;
    const present = name && !isMapped ? stampOf(locate(name, this.cwd)) : undefined;
    const hasOldLink = present !== undefined && present !== stampOf(path!);
    const call: Call = { visit, moment: this.moment, cwd: this.cwd, repeats: context.repeats, name, path, hasOldLink };
    this.calls.set(statement, call);
    if (!path || this.hazards.effectOn(name!, this.moment, false) === "written") return this.runUnseenScript();
    const key = `${this.cwd}\n${path}`;
    if ((call.callee = this.callees.get(key))) {
      call.callee.repeats = true;
      this.diversion.repeat();
      if (call.callee.changesFolder) this.allowAnything();
      return;
    }
    const source = this.depth > MOST_DEPTH ? undefined : this.open(path);
    if (!source) return this.runUnseenScript();
    this.callees.set(key, (call.callee = { source, repeats: context.repeats, caller: visit }));
    this.enter(call.callee, context.conditional || context.repeats || visit.returns === true);
  }

  private system(command: string, { conditional }: Context): void {
    // The walk follows links that are sure to be made, so they are no hazard.
    if (this.directory.noteLinks(command) && /\bln /.test(command) && !conditional) return;
    if (PLAIN_SHELL.test(command)) this.hazards.add({ moment: this.moment, text: foldCase(command), kind: "system" });
    else this.allowAnything();
  }

  private changeFolder({ visit, conditional }: Context, folder: string | undefined): void {
    for (let each: Visit | undefined = visit; each; each = each.caller) each.changesFolder = true;
    if (conditional || visit.returns || folder === undefined) return this.allowAnything();
    const target = this.directory.resolve(folder, "chdir");
    // MAD-X stays where it is if there is no such folder.
    if (this.hazards.shellMentions(basename(target)) || isFolder(target)) this.directory.change(folder);
    this.hazards.add({ moment: this.moment, kind: "chdir" });
  }

  private runUnseenScript(): void {
    this.diversion.assumeFromNowOn();
    this.allowAnything();
  }

  /** From here on, any file may have changed. */
  private allowAnything(): void {
    this.hasSurprises = true;
    this.hazards.add({ moment: this.moment });
  }
}

/** Whether MAD-X puts the text together as it runs. */
function isBuilt(text: string, { parameters }: Context): boolean {
  const folded = /["']/.test(text) ? text : foldCase(text);
  return [...parameters, "tabstring"].some((name) => folded.includes(name));
}

export function repeats({ repeats: itself, visit }: Pick<Call, "repeats" | "visit">): boolean {
  return itself || visit.repeats || (visit.caller !== undefined && repeats({ repeats: false, visit: visit.caller }));
}
