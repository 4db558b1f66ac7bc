import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { statementsOf } from "../../grammars/madx/walk";
import { completionsAt } from "../../server/features/completion/completion";
import { hoverAt } from "../../server/features/hover/hover";
import { occurrencesIn } from "../../server/features/occurrences/occurrences";
import { Snapshot } from "../../server/features/snapshot";
import { Workspace } from "../../server/features/workspace";
import { corpus } from "../support/paths";

const lattices = join(corpus, "lattices");
const NAMES_A_FILE = 40;
const KINDS = ["variable", "element", "sequence", "attribute", "command", "function"];

test.each(readdirSync(lattices).filter((name) => existsSync(join(lattices, name, "job.madx"))))(
  "in %s, the names that the authors used have a hover, and completion offers them",
  async (name) => {
    const { model, findings } = await new Workspace().settled(join(lattices, name, "job.madx"));
    const missed = [];
    for (const { file } of model.files.values()) {
      const snapshot = new Snapshot(file, { model, findings });
      const names = [...statementsOf(file.script)]
        .flatMap((located) => occurrencesIn(located, model))
        .filter(
          ({ kind, access, isBuilt, isArgument }) =>
            KINDS.includes(kind) && access !== "definition" && !isBuilt && !isArgument,
        );
      const stride = Math.ceil(names.length / NAMES_A_FILE);
      for (const { kind, key, start, end } of names.filter((_, index) => index % stride === 0)) {
        const place = `${key} at ${file.path}:${file.positionAt(start).line + 1}`;
        if (!hoverAt(snapshot, start, String)) missed.push(`hover of ${place}`);
        const isUnset = kind === "variable" && (model.variables.get(key)?.origin ?? "read") === "read";
        const labels = completionsAt(snapshot, end)?.items.map(({ label }) => label.toLowerCase());
        if (!isUnset && !labels?.includes(key)) missed.push(`completion of ${place}`);
      }
    }
    expect(missed).toEqual([]);
  },
);
