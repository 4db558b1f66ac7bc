import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setFileSystem } from "../../core/project/fileSystem";
import { nodeFileSystem } from "../../runner/files/nodeFileSystem";
import { Workspace } from "../../server/features/workspace";
import { tempFolder } from "./paths";

/** A workspace in which many jobs call the same two files. */
export function scans(count: number): string {
  const files: Record<string, string> = {
    "ring.madx": 'call, file="k.str";\nb = k;\n',
    "k.str": "k = 1;\n",
    "parts/end.madx": "c = k;\n",
  };
  for (let index = 0; index < count; index++)
    files[`scan/${index}/job.madx`] = 'call, file="../../k.str";\ncall, file="../../parts/end.madx";\n';
  return tempFolder(files);
}

/** The file calls of three saves: of a job, of a called file, and of one that gains a CALL. It replaces the file system. */
export async function callsOfSaves(folderCount: number): Promise<number[]> {
  const folder = scans(folderCount);
  let calls = 0;
  const counting = Object.entries(nodeFileSystem).map(([name, call]) => [
    name,
    name === "paths"
      ? call
      : (...values: unknown[]) => (calls++, (call as (...values: unknown[]) => unknown)(...values)),
  ]);
  setFileSystem(Object.fromEntries(counting));
  const workspace = new Workspace([folder]);
  const [job, strengths] = [join(folder, "ring.madx"), join(folder, "k.str")];
  const save = async (path: string, text: string) => {
    workspace.setText(path, text);
    await workspace.settled(path);
    await workspace.finder.jobs();
    await workspace.settled(path);
    writeFileSync(path, text);
    calls = 0;
    workspace.changedOnDisk([path]);
    await workspace.finder.jobs();
    await workspace.settled(path);
    return calls;
  };
  return [
    await save(job, 'call, file="k.str";\nb = 2 * k;\n'),
    await save(strengths, "k = 2;\n"),
    await save(strengths, `k = 2;\ncall, file="${folder}/more.str";\n`),
  ];
}
