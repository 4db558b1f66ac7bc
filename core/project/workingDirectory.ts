import type { Step } from "./callIndex";
import { fileSystem } from "./fileSystem";
import type { Job } from "./job";
import { exists, firstMissing, isFolder } from "./files";
import { basename, dirname, isAbsolute, isUnder, resolve, separator } from "./paths";
import { MAX_LINK_HOPS, walk, withCaseOfDisk } from "./locate";

/** These take `\` for `/` on every system. Other commands pass a name to the system as it is. */
const COMMANDS_WITH_BACKSLASHES = new Set(["call", "assign", "copyfile", "removefile", "renamefile"]);

/** Finds the files that a job names, through its CHDIRs, the links that it would make, and the project's mappings. */
export class WorkingDirectory {
  private cwd: string;
  private readonly links = new Map<string, string>();
  private readonly mappings: [string, string][];

  constructor(job: Pick<Job, "cwd" | "pathMappings">) {
    this.cwd = job.cwd;
    this.mappings = Object.entries(job.pathMappings).sort(([a], [b]) => b.length - a.length);
  }

  get path(): string {
    return this.cwd;
  }

  change(folder: string): void {
    this.cwd = this.resolve(folder, "chdir");
  }

  /** The absolute path of a name in a command. It need not exist. */
  resolve(written: string, command = "call"): string {
    const name = COMMANDS_WITH_BACKSLASHES.has(command) ? written.replaceAll("\\", "/") : written;
    const plain = walk(this.cwd, name);
    const followed = this.map(name) ?? this.throughLinks(name);
    if (exists(followed)) return withCaseOfDisk(followed);
    return withCaseOfDisk(followed !== plain && exists(plain) ? plain : this.behindDanglingLink(followed));
  }

  /** Takes a step of a job. For a CALL, it gives the file. */
  follow({ command, text }: Step): string | undefined {
    if (command === "call") return this.resolve(text, command);
    if (command === "system") this.noteLinks(text);
    else this.change(text);
    return undefined;
  }

  /** Notes the links that a shell command would make. Returns whether making links is all that it does. */
  noteLinks(command: string): boolean {
    const parts = command.split(/;|&&|\|\|/).map((part) => part.trim().replace(/^(then|else|do)\s+|^\(|\)$/g, ""));
    return parts
      .map((part) => this.noteLink(part) || /^(?:$|test |\[ |if \[ |fi$|rm |unlink |mkdir |echo [^>]*$)/.test(part))
      .every(Boolean);
  }

  private noteLink(command: string): boolean {
    const [program, ...words] = (command.match(/"[^"]*"|'[^']*'|\S+/g) ?? []).map((word) =>
      word.replace(/^(["'])(.*)\1$/, "$2"),
    );
    const operands = words.filter((word) => !word.startsWith("-") && !/^\d?>/.test(word));
    if (program !== "ln" || !words.some((word) => /^-[a-z]*s|^--symbolic/i.test(word))) return false;
    if (operands.length === 0 || operands.some((word) => /[$`*?~]/.test(word))) return false;
    const place = operands.length > 1 ? operands.pop()! : ".";
    const intoFolder =
      operands.length > 1 ||
      /(^|\/)\.{0,2}$/.test(place) ||
      (!/ -\w*[nT]/.test(command) && isFolder(walk(this.cwd, place)));
    for (const target of operands) {
      const link = resolve(walk(this.cwd, place), intoFolder ? basename(target) : "");
      this.links.set(link, this.map(target) ?? walk(dirname(link), target));
    }
    return true;
  }

  /** Walks a name part by part, since `..` after a link leads to the parent of its target. */
  private throughLinks(name: string): string {
    let path = isAbsolute(name) ? walk(this.cwd, name) : this.cwd;
    for (const part of isAbsolute(name) ? [] : name.split(separator() === "/" ? "/" : /[\\/]/)) {
      path = walk(path, part);
      for (let hop = 0; hop < MAX_LINK_HOPS && this.links.has(path); hop++) path = this.links.get(path)!;
    }
    for (const [link, target] of this.links)
      if (isUnder(link, path) && !target.startsWith(link)) path = target + path.slice(link.length);
    return this.map(path) ?? path;
  }

  /** A link into /afs leads nowhere on a laptop, but its target may be mapped. */
  private behindDanglingLink(path: string, hops = 0): string {
    const missing = firstMissing(path);
    const target = hops < MAX_LINK_HOPS ? fileSystem().linkTarget(missing) : undefined;
    if (target === undefined) return path;
    const behind = walk(dirname(missing), target) + path.slice(missing.length);
    return this.map(behind) ?? this.behindDanglingLink(behind, hops + 1);
  }

  private map(name: string): string | undefined {
    for (const [from, to] of this.mappings) {
      const prefix = from.replace(/\/$/, "");
      if (name === prefix || name.startsWith(`${prefix}/`)) return walk(to, `.${name.slice(prefix.length)}`);
    }
    return undefined;
  }
}
