import { constants, copyFileSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve } from "node:path";
import { foldCase } from "../../grammars";
import { describeError, UserError } from "../../core/project";
import { cleanUpAtExit } from "./cleanUp";
import type { JobWalk, Mention } from "./prepare/jobWalk";
import { changedFiles, filesNear, statOf, takeSnapshot, type FileStamps } from "./writtenFiles";

const ONLY_WRITES = /^(?:twiss|survey|write|save|ptc_twiss)$/;
// Limits on what is copied in case the job reads it. What the job names is copied whatever its size.
const [LARGEST_GUESS, ALL_GUESSES] = [32 * 2 ** 20, 512 * 2 ** 20];

/**
 * A stand-in for a job's folder, with copies of what the job may read, so that nothing is written among the sources.
 * Links would not do: MAD-X writes through them.
 */
export class Stage {
  private readonly root: string;
  private readonly before: FileStamps;
  private guessedBytes = 0;
  readonly remove: () => void;

  constructor(
    private readonly out: string,
    private readonly cwd: string,
    walk: JobWalk,
  ) {
    try {
      mkdirSync(out, { recursive: true });
      this.root = mkdtempSync(join(out, ".madxw-"));
    } catch (error) {
      throw new UserError(`Cannot write to ${out}: ${describeError(error)}.`, { cause: error });
    }
    this.remove = cleanUpAtExit(() => rmSync(this.root, { recursive: true, force: true, maxRetries: 3 }));
    mkdirSync(this.standInFor(cwd), { recursive: true });
    for (const mention of walk.mentions) this.provideFor(mention);
    if (walk.hasSurprises) this.copyFolder(cwd);
    this.before = takeSnapshot(this.files());
  }

  /** The whole path is mirrored, so that `../` leads to a stand-in too. */
  standInFor(path: string): string {
    return join(this.root, path.replace(":", ""));
  }

  /** Moves what the run wrote into the output folder. What it wrote above its own folder comes to the top. */
  collect(): string[] {
    return changedFiles(this.before, takeSnapshot(this.files())).map((file) => {
      const target = join(this.out, relative(this.standInFor(this.cwd), file).replace(/^(?:\.\.[\\/])+/, ""));
      mkdirSync(dirname(target), { recursive: true });
      renameSync(file, target);
      return target;
    });
  }

  private files(folder = this.root): string[] {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return this.files(path);
      return entry.isFile() ? path : [];
    });
  }

  private provideFor({ cwd, head, code }: Mention): void {
    const strings = Array.from(code.matchAll(/"([^"]*)"|'([^']*)'/g), (match) => match[1] ?? match[2]!);
    const words = code.split(/[\s,="';()<>|&]+/);
    for (const name of new Set([...strings, ...words, ...words.map(foldCase)])) {
      if (!name || isAbsolute(name)) continue;
      const path = resolve(cwd, name.replaceAll("\\", "/"));
      const stats = statOf(path);
      const folder = stats?.isDirectory() ? path : dirname(path);
      if (statOf(folder)?.isDirectory()) mkdirSync(this.standInFor(folder), { recursive: true });
      if (stats?.isFile() && !ONLY_WRITES.test(head)) this.copyFile(path);
      else if (stats?.isDirectory() && head === "system" && /\bln\b/.test(code)) this.copyFolder(path);
    }
  }

  private copyFolder(folder: string): void {
    for (const path of filesNear(folder, this.out)) {
      const stats = statOf(path);
      if (!stats?.isFile() || stats.size > LARGEST_GUESS || this.guessedBytes + stats.size > ALL_GUESSES) continue;
      this.guessedBytes += stats.size;
      this.copyFile(path);
    }
  }

  private copyFile(path: string): void {
    const copy = this.standInFor(path);
    if (statOf(copy)) return;
    mkdirSync(dirname(copy), { recursive: true });
    try {
      copyFileSync(path, copy, constants.COPYFILE_FICLONE);
    } catch (error) {
      // MAD-X could not have read it either, and says so if it tries.
      if ((error as NodeJS.ErrnoException).code !== "EACCES")
        throw new UserError(`Cannot copy ${path}: ${describeError(error)}.`);
    }
  }
}
