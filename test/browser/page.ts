// Runs in Chromium: the language and the optics, on files that are only in memory.
import { finalSequence } from "../../core/lattice/beamline/sequenceAtStep";
import { Lattice } from "../../core/lattice/optics/lattice";
import { setFileSystem } from "../../core/project/fileSystem";
import { Workspace } from "../../server/features/workspace";
import { memoryFileSystem } from "../support/memoryFileSystem";

export async function checkAndCompute(texts: Record<string, string>, opened: string) {
  setFileSystem(memoryFileSystem(texts));
  const { model, findings } = await new Workspace(["/ring"]).settled(opened);
  return {
    job: model.job.file,
    codes: findings.filter(({ severity }) => severity !== "hint").map(({ code }) => code),
    tune: Lattice.of(finalSequence(model)).optics.solution.q1,
  };
}
