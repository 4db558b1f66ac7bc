// Which job calls which file, judged from the text alone. It is quick and generous; the interpreter has the last word.
import { foldCase } from "../../grammars/nameMap";
import { isScriptName } from "./fileKinds";
import { readText, stampOf } from "./files";
import type { Job } from "./job";
import { WorkingDirectory } from "./workingDirectory";
import { fileSystem } from "./fileSystem";
import { letOthersRun } from "./letOthersRun";
import { join } from "./paths";

export const MAX_WORKSPACE_ENTRIES = 200_000;
const SKIPPED_FOLDERS = /^(?:\..*|node_modules|__pycache__|site-packages)$/;
const STEP =
  /\b(?:(call)\b[\s,]*file|(chdir)\b[\s,]*dir)\s*=\s*(?:"([^"\n]*)"|'([^'\n]*)'|([^\s,;]+))|\bsystem\b[\s,]*(?:"([^"]*)"|'([^']*)')/gi;

interface Step {
  kind: "call" | "chdir" | "system";
  text: string;
}

/** The scripts in a folder and below it, sorted. Links to folders are not followed. */
export async function scriptsUnder(root: string): Promise<string[]> {
  const found: string[] = [];
  const folders = [root];
  for (let seen = 0, index = 0; index < folders.length && seen < MAX_WORKSPACE_ENTRIES; index++) {
    const folder = folders[index]!;
    const entries = await fileSystem().listInBackground(folder);
    seen += entries.length;
    for (const entry of entries) {
      if (entry.kind === "folder" && !SKIPPED_FOLDERS.test(entry.name)) folders.push(join(folder, entry.name));
      else if (entry.kind !== "folder" && isScriptName(entry.name)) found.push(join(folder, entry.name));
    }
  }
  return found.sort();
}

function stepsIn(text: string): Step[] {
  const steps: Step[] = [];
  for (const match of text.matchAll(STEP)) {
    const before = text.slice(Math.max(0, match.index - 200), match.index);
    if (/!|\/\//.test(before.slice(before.lastIndexOf("\n") + 1).replace(/"[^"]*"|'[^']*'/g, ""))) continue;
    const [, call, chdir, double, single, bare, ...command] = match;
    steps.push({
      kind: call ? "call" : chdir ? "chdir" : "system",
      text: double ?? single ?? (bare && foldCase(bare)) ?? command.join(""),
    });
  }
  return steps;
}

export class CallIndex {
  private readonly steps = new Map<string, { stamp: string | undefined; steps: Step[] }>();

  constructor(private readonly overlayOf: (path: string) => string | undefined = () => undefined) {}

  /** Every file that the job may call, whichever branches it takes. */
  calledBy(job: Job): Set<string> {
    const directory = new WorkingDirectory(job);
    const called = new Set<string>();
    const visit = (path: string, depth: number): void => {
      for (const { kind, text } of this.stepsOf(path)) {
        if (kind === "system") directory.noteLinks(text);
        else if (kind === "chdir") directory.change(text);
        else {
          const target = directory.resolve(text);
          if (!called.has(target) && target !== job.file && called.add(target) && depth < 100) visit(target, depth + 1);
        }
      }
    };
    visit(job.file, 0);
    return called;
  }

  /** What each of many jobs may call. It lets other work in as it goes. */
  async calledByEach(jobs: Iterable<Job>): Promise<Map<string, Set<string>>> {
    const calls = new Map<string, Set<string>>();
    let pause = performance.now();
    for (const job of jobs) {
      calls.set(job.file, this.calledBy(job));
      if (performance.now() - pause < 10) continue;
      await letOthersRun();
      pause = performance.now();
    }
    return calls;
  }

  private stepsOf(path: string): Step[] {
    const overlay = this.overlayOf(path);
    const stamp = overlay ?? stampOf(path);
    const known = this.steps.get(path);
    if (known && known.stamp === stamp) return known.steps;
    let steps: Step[] = [];
    try {
      // A copy, so that the index does not keep whole files alive.
      steps = structuredClone(stepsIn(overlay ?? readText(path).text));
    } catch {
      // A file that cannot be read calls nothing; the checks say why.
    }
    this.steps.set(path, { stamp, steps });
    return steps;
  }
}
