import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, relative } from "node:path";
import { describeError, UserError } from "../../core/project";
import { cleanUpAtExit } from "./cleanUp";
import type { Engine } from "./findEngine";
import { systemFolder } from "./programs";

const WINDOWS = process.platform === "win32";
const PREFIX = ".madxw-";

/** MAD-X reads "@" in a string as a space, has short buffers for names, and on Windows cannot open every Unicode path. */
function madxCanOpen(path: string): boolean {
  const ascii = WINDOWS && !path.startsWith("/") ? path : path.replace(/[\u0080-\uffff]/g, "_");
  return /^[\w .:~+/\\()-]+$/.test(ascii) && Buffer.byteLength(path) <= 150;
}

/** In the user's temporary folder or, if MAD-X cannot open that, in the system's. */
function makeTemporaryFolder(): string | undefined {
  for (const parent of [tmpdir(), WINDOWS ? systemFolder("Temp") : "/tmp"].filter(madxCanOpen)) {
    try {
      return mkdtempSync(join(parent, PREFIX));
    } catch {
      continue;
    }
  }
  return undefined;
}

function makeFolderIn(parent: string): string {
  try {
    return mkdtempSync(join(parent, PREFIX));
  } catch (error) {
    throw new UserError(`Cannot make a temporary folder in ${parent}: ${describeError(error)}.`, { cause: error });
  }
}

/** A private folder for the files that we hand to MAD-X or take from it. */
export class Scratch {
  readonly folder: string;
  /** With `false`, the folder stays for good. */
  readonly remove: (perform?: boolean) => void;
  /** The folder's full path as MAD-X sees it. Unknown at first for a folder beside the job. */
  private folderForMadx: string | undefined;

  constructor(
    engine: Engine,
    private readonly cwd: string,
  ) {
    this.folderForMadx = engine.kind === "wrapper" ? undefined : makeTemporaryFolder();
    this.folder = this.folderForMadx ?? makeFolderIn(cwd);
    this.remove = cleanUpAtExit(() => rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 }));
  }

  /** If so, a CHDIR that the caller does not know of breaks `pathForMadx`. */
  get isReachedByRelativePath(): boolean {
    return this.folderForMadx === undefined;
  }

  /** Takes MAD-X's own name for the working directory, which in a container or in WSL is not ours. */
  useFullPath(cwdForMadx: string): void {
    if (madxCanOpen(cwdForMadx)) this.folderForMadx ??= `${cwdForMadx.replace(/[/\\]$/, "")}/${basename(this.folder)}`;
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  /** How MAD-X, working in `cwd`, reaches the file. */
  pathForMadx(name: string, cwd = this.cwd): string {
    const path = this.folderForMadx ? `${this.folderForMadx}/${name}` : relative(cwd, this.path(name));
    return path.replaceAll("\\", "/");
  }
}
