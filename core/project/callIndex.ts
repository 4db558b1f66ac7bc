// Which files a job may call, in any branch and without executing it. The model has the last word.
import { readChunk, statementsIn, type Statement, type TemplateValues } from "../../grammars/madx";
import { isMarkdownPath, scriptOfMarkdown } from "../../grammars/markdown";
import { foldCase } from "../../grammars";
import { ReadError, readText, stampOf } from "./files";
import type { Job } from "./job";
import { WorkingDirectory } from "./workingDirectory";

const MAX_DEPTH = 100;

/** A statement that reads a script, or changes where names lead. */
export interface Step {
  command: "call" | "chdir" | "system";
  text: string;
}

function stepOf(statement: Statement): Step | undefined {
  if (statement.kind !== "command") return undefined;
  const command = statement.head.key;
  if (command !== "call" && command !== "chdir" && command !== "system") return undefined;
  const attribute = command === "call" ? "file" : "dir";
  const argument = statement.arguments.findLast(({ name }) => command === "system" || name?.key === attribute);
  if (!argument?.value) return undefined;
  return { command, text: argument.value.kind === "string" ? argument.value.value : foldCase(argument.text) };
}

/** The start of a line, at or before `offset`, that is in no statement and in no block comment. */
function placeToReadFrom(text: string, offset: number): number {
  const lineStart = (at: number): number => text.lastIndexOf("\n", at) + 1;
  const semicolon = text.lastIndexOf(";", lineStart(offset) - 1);
  const start = semicolon < 0 ? 0 : text.indexOf("\n", semicolon) + 1;
  const comment = text.lastIndexOf("/*", start);
  return comment > text.lastIndexOf("*/", start - 2) ? Math.min(start, lineStart(comment)) : start;
}

/** Only the lines around these commands are parsed: a workspace may hold thousands of long scripts. */
export function stepsIn(text: string, values: TemplateValues): Step[] {
  const steps: Step[] = [];
  let position = 0;
  for (const { index } of text.matchAll(/\b(?:call|chdir|system)\b/gi)) {
    if (index < position) continue;
    position += Math.min(placeToReadFrom(text.slice(position, index), index - position), index - position);
    while (position <= index) {
      // Detached, so that the index does not keep whole files alive.
      const chunk = readChunk(text, position, values, true);
      position += chunk.length;
      for (const { statement } of statementsIn(chunk.statements, 0)) {
        const step = stepOf(statement);
        if (step) steps.push(step);
      }
    }
  }
  return steps;
}

export class CallIndex {
  /** By path and template values. */
  private readonly steps = new Map<string, { version: string | undefined; steps: Step[] }>();

  constructor(private readonly overlayOf: (path: string) => string | undefined = () => undefined) {}

  /** Every file that the job may call, whichever branches it takes. */
  calledBy(job: Job): Set<string> {
    const directory = new WorkingDirectory(job);
    const called = new Set<string>();
    const visit = (path: string, depth: number): void => {
      for (const step of this.stepsOf(path, job.templateValues)) {
        const target = directory.follow(step);
        if (target === undefined || called.has(target) || target === job.file) continue;
        called.add(target);
        if (depth < MAX_DEPTH) visit(target, depth + 1);
      }
    };
    visit(job.file, 0);
    return called;
  }

  stepsOf(path: string, values: TemplateValues): Step[] {
    const overlay = this.overlayOf(path);
    const [key, version] = [path + JSON.stringify(values), overlay ?? stampOf(path)];
    const known = this.steps.get(key);
    if (version === undefined) return [];
    if (known?.version === version) return known.steps;
    let steps: Step[] = [];
    try {
      const text = overlay ?? readText(path).text;
      steps = stepsIn(isMarkdownPath(path) ? scriptOfMarkdown(text) : text, values);
    } catch (error) {
      // A file that cannot be read calls nothing; the checks say why.
      if (!(error instanceof ReadError)) throw error;
    }
    this.steps.set(key, { version, steps });
    return steps;
  }
}

/** The files that statements which are in no file may call, when MAD-X is started in `cwd`. */
export function filesCalledByText(text: string, cwd: string): Set<string> {
  const job = { file: "", cwd, isFragment: false, pathMappings: {}, templateValues: {} };
  return new CallIndex((path) => (path === job.file ? text : undefined)).calledBy(job);
}
