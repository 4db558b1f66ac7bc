import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { describeError, UserError } from "../../core/project/userError";
import { cleanUpAtExit } from "./cleanUp";
import type { Engine } from "./findEngine";

// MAD-X reads "@" in a string as a blank, has short buffers for names, and on Windows cannot open every Unicode path.
const FIT_FOR_MADX = /^[\w .:~+/\\-]{1,150}$/;

/** A private folder for the files that we hand to MAD-X or take from it. */
export class Scratch {
  readonly folder: string;
  readonly remove: () => void;
  private readonly besideJob: boolean;

  constructor(
    engine: Engine,
    private readonly cwd: string,
  ) {
    this.besideJob = engine.kind === "wrapper" || !FIT_FOR_MADX.test(tmpdir());
    const parent = this.besideJob ? cwd : tmpdir();
    try {
      this.folder = mkdtempSync(join(parent, ".madxw-"));
    } catch (error) {
      throw new UserError(`Cannot make a temporary folder in ${parent}: ${describeError(error)}.`, { cause: error });
    }
    this.remove = cleanUpAtExit(() => rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 }));
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  /** How MAD-X, working in `cwd`, reaches the file. */
  pathForMadx(name: string, cwd = this.cwd): string {
    return (this.besideJob ? relative(cwd, this.path(name)) : this.path(name)).replaceAll("\\", "/");
  }
}
