import { execFile } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { formatText } from "../../server/features/formatting/formatText";
import { copyLattice, corpus, madxExecutable } from "../support/paths";
import { tokensOf } from "../support/untidy";

/** The table that the job writes, to the last digit. */
async function optics(folder) {
  writeFileSync(join(folder, "main"), 'set, format="24.17g";\ncall, file="job.madx";\n');
  await promisify(execFile)(madxExecutable(), ["main"], { cwd: folder, maxBuffer: 2 ** 28 });
  return readFileSync(join(folder, "twiss.tfs"), "latin1").replace(/^@ (DATE|TIME).*/gm, "");
}

test.each(readdirSync(join(corpus, "lattices")))(
  "%s keeps its tokens and its optics, and is then settled",
  async (name) => {
    const [original, folder] = [copyLattice(name), copyLattice(name)];
    const before = optics(original);
    let changed = 0;
    for (const file of readdirSync(folder)) {
      const text = readFileSync(join(folder, file), "latin1");
      const formatted = formatText(text);
      if (formatted === text) continue;
      changed++;
      // A failing comparison of whole files would print megabytes.
      expect(tokensOf(formatted) === tokensOf(text), `the tokens of ${file}`).toBe(true);
      expect(formatText(formatted) === formatted, `a second pass over ${file}`).toBe(true);
      writeFileSync(join(folder, file), formatted, "latin1");
    }
    expect(changed).toBeGreaterThan(0);
    expect((await optics(folder)) === (await before), "the optics").toBe(true);
  },
);
