// MAD-X is given traced copies of the files that a job calls. That is sound only where the file cannot change, nor
// the working directory, before MAD-X gets to the CALL; this walk collects what is needed to tell.
import { basename, resolve } from "node:path";
import { foldCase } from "../../../grammars";
import { apertureTypes } from "../../../core/catalog";
import { WorkingDirectory, type Job } from "../../../core/project";
import { decodeLog } from "../messages";
import { stampOf, statOf } from "../writtenFiles";
import { Diversion } from "./diversion";
import { Hazards, type Uncertainty } from "./hazards";
import { withMappedPath } from "./mappedPaths";
import type { Source } from "./source";
import { headOf, macroName, stringAttribute, type Block, type Step } from "./steps";

/** Moments count the statements in the order of their first execution. */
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
  moment: number;
  cwd: string;
  repeats: boolean;
  /** The file's name as written, and where MAD-X will look for it; absent if a macro makes it. */
  name?: string;
  path?: string;
  callee?: Visit;
  /** A link that the job is to make stands there already, and leads elsewhere. */
  hasOldLink: boolean;
}

interface Context {
  visit: Visit;
  repeats: boolean;
  conditional: boolean;
  parameters: string[];
}

export interface Mention {
  cwd: string;
  head: string;
  code: string;
}

const MOST_DEPTH = 90;
const NOTABLE = new RegExp(
  [
    /file|^(?:[^,=]*:\s*)?(?:call|return|exec|system|chdir|assign|match|endmatch|use_macro|save|sixtrack|twiss|survey|write)/
      .source,
    // An aperture type that is not built in names a file.
    String.raw`[cm]list|offsetelem|apertype *=(?! *(?:${apertureTypes.join("|")})\b)`,
  ].join("|"),
  "i",
);
const PLAIN_SHELL =
  /^\s*(?:(?:ln|mkdir|rm|cp|mv|touch|echo|cat|ls|date|pwd|sleep|test|hostname|whoami)\b[^$`*?;&|]*(?:;|&&|\|\||$)\s*)+$/;

export class JobWalk {
  readonly visits: Visit[] = [];
  readonly calls = new Map<Step, Call>();
  /** The statements that may name a file. */
  readonly mentions: Mention[] = [];
  readonly diversion = new Diversion();
  /** Other text for some statements. */
  readonly rewrites = new Map<Step, string>();
  /** Something runs that the walk cannot see, or makes up the names of its files. */
  hasSurprises = false;
  savesState = false;
  private readonly hazards = new Hazards();
  private readonly callees = new Map<string, Visit>();
  private readonly unrunMacros = new Map<string, [Step, Context][]>();
  private readonly runMacros = new Set<string>();
  private readonly directory: WorkingDirectory;
  private moment = 0;
  private matching = false;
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

  uncertaintyAbout(call: Call): Uncertainty {
    return (
      this.hazards.uncertaintyAbout(call.name ?? "", call.moment, repeats(call)) ??
      (call.hasOldLink ? "unknown" : undefined)
    );
  }

  private enter(visit: Visit, conditional: boolean): void {
    this.visits.push(visit);
    this.diversion.across(() => this.walk(visit.source.steps, { visit, repeats: false, conditional, parameters: [] }));
  }

  private walk(steps: Step[], context: Context): void {
    this.depth++;
    for (const step of steps) {
      this.moment++;
      this.diversion.pass(step);
      if (this.matching) this.diversion.repeat();
      const { block } = step;
      if (block?.keyword === "macro") this.define(step, context);
      else if (block) this.walkBlock(block, { ...context, repeats: context.repeats || block.keyword === "while" });
      else if (NOTABLE.test(step.code)) this.notice(step, context);
    }
    this.depth--;
  }

  private walkBlock(block: Block, context: Context): void {
    this.diversion.across(() => {
      this.walk(block.steps, { ...context, conditional: true });
      this.diversion.pass(block);
    });
  }

  private define(step: Step, context: Context): void {
    const name = macroName(step);
    this.unrunMacros.set(name, [...(this.unrunMacros.get(name) ?? []), [step, context]]);
    if (this.matching || this.runMacros.has(name) || context.parameters.length) this.run(name);
  }

  private run(name: string): void {
    const definitions = this.unrunMacros.get(name) ?? [];
    this.unrunMacros.delete(name);
    this.runMacros.add(name);
    this.diversion.repeat();
    if (this.depth > MOST_DEPTH) return this.loseSight();
    for (const [{ block }, { visit, parameters }] of definitions) {
      this.walkBlock(block!, {
        visit,
        repeats: true,
        conditional: true,
        parameters: [...parameters, ...block!.parameters],
      });
    }
  }

  private notice(step: Step, context: Context): void {
    const { head, rest } = headOf(step);
    if (/^\s*:?\s*=/.test(rest)) return;
    const text = foldCase(decodeLog(rest));
    const isMade = (words: string): boolean =>
      [...context.parameters, "tabstring"].some((name) => words.includes(name));
    const literal = (attribute: string): string | undefined => {
      const found = stringAttribute(step, attribute);
      return found && !isMade(found.written) && !isMade(head)
        ? decodeLog(found.value).replaceAll("\\", "/")
        : undefined;
    };
    this.mentions.push({ cwd: this.cwd, head, code: decodeLog(rest) });
    const mapped = withMappedPath(step, this.directory, this.job);
    if (mapped) this.rewrites.set(step, mapped);
    if (head === "call") return this.call(step, context, literal("file"));
    if (head === "chdir") return this.changeFolder(context, literal("dir"));
    if (head === "match" || head === "endmatch") this.matching = head === "match";
    if (head === "assign")
      this.diversion.assign(!context.visit.returns && literal("echo")?.toLowerCase() === "terminal");
    if (head === "return") context.visit.returns = true;
    if (head === "exec" || head === "use_macro") {
      const name = head === "exec" ? macroName(step) : literal("name");
      for (const each of name && !isMade(name) ? [name] : [...this.unrunMacros.keys()]) this.run(each);
    }
    this.savesState ||= head === "save_state";
    const { moment } = this;
    if (head === "system") this.system(decodeLog(rest).replace(/^[\s,]*["']|["']\s*$/g, ""), isMade(text), context);
    else if (head === "save_state" || head === "sixtrack") this.surprise();
    else if (/^read(?:my)?table$/.test(head)) this.hasSurprises ||= !literal("file");
    else
      this.hazards.add({
        moment,
        text: head + text,
        kind: isMade(rest) && /file|echo/.test(text) ? "madeName" : undefined,
      });
  }

  private call(step: Step, context: Context, name: string | undefined): void {
    const { visit } = context;
    const path = name ? this.directory.resolve(name) : undefined;
    const present = name && !this.rewrites.has(step) ? stampOf(resolve(this.cwd, name)) : undefined;
    const hasOldLink = present !== undefined && present !== stampOf(path!);
    const call: Call = { visit, moment: this.moment, cwd: this.cwd, repeats: context.repeats, name, path, hasOldLink };
    this.calls.set(step, call);
    const rewritten = this.hazards.uncertaintyAbout(name ?? "", this.moment, false) === "rewritten";
    const key = `${this.cwd}\n${path}`;
    const seen = this.callees.get(key);
    const source = seen || rewritten || !path || this.depth > MOST_DEPTH ? undefined : this.open(path);
    if (seen && !rewritten) {
      call.callee = seen;
      seen.repeats = true;
      this.diversion.repeat();
      if (seen.changesFolder) this.surprise();
    } else if (source) {
      call.callee = { source, repeats: context.repeats, caller: visit };
      this.callees.set(key, call.callee);
      this.enter(call.callee, context.conditional || context.repeats || visit.returns === true);
    } else this.loseSight();
  }

  private system(command: string, isMade: boolean, { conditional }: Context): void {
    if (isMade) return this.surprise();
    // The walk follows links that are sure to be made, so they are no hazard.
    if (this.directory.noteLinks(command) && /\bln /.test(command) && !conditional) return;
    if (PLAIN_SHELL.test(command)) this.hazards.add({ moment: this.moment, text: foldCase(command), kind: "system" });
    else this.surprise();
  }

  private changeFolder({ visit, conditional }: Context, folder: string | undefined): void {
    for (let each: Visit | undefined = visit; each; each = each.caller) each.changesFolder = true;
    if (conditional || visit.returns || folder === undefined) return this.surprise();
    const target = this.directory.resolve(folder);
    // MAD-X stays where it is if there is no such folder.
    if (this.hazards.shellMentions(basename(target)) || statOf(target)?.isDirectory()) this.directory.change(folder);
    this.hazards.add({ moment: this.moment, kind: "chdir" });
  }

  private loseSight(): void {
    this.diversion.giveUp();
    this.surprise();
  }

  private surprise(): void {
    this.hasSurprises = true;
    this.hazards.add({ moment: this.moment });
  }
}

export function repeats({ repeats: itself, visit }: Pick<Call, "repeats" | "visit">): boolean {
  return itself || visit.repeats || (visit.caller !== undefined && repeats({ repeats: false, visit: visit.caller }));
}
