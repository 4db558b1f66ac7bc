import { closeSync, mkdirSync, mkdtempSync, openSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createHeader, headerText, tfsLines, type Table } from "../../grammars/tfs";
import { cleanUpAtExit } from "../madx";
import { describeError, UserError } from "../../core/project";
import { inBatches } from "../files";
import type { StudyContext, StudyOutput } from "./context";
import { MANIFEST_NAME, resultFiles, type Manifest } from "./manifest";
import { hashOf, UNCONVERGED } from "./ownFiles";

export function makeFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new UserError(`Cannot make the folder ${folder}: ${describeError(error)}.`, { cause: error });
  }
}

/** Writes every file in full before the first takes its place. Files that the user has put in the folder stay. */
export async function writeResults(context: StudyContext, { files, summary }: StudyOutput): Promise<string[]> {
  const { folder, file, ownFiles } = context;
  const names = Object.keys(files);
  await ownFiles.guard([...names, MANIFEST_NAME]);
  const old = await ownFiles.removable([...resultFiles(folder), UNCONVERGED].filter((name) => !names.includes(name)));
  makeFolder(folder);
  let removeDrafts: (() => void) | undefined;
  try {
    const drafts = mkdtempSync(join(folder, ".madxw-"));
    removeDrafts = cleanUpAtExit(() => rmSync(drafts, { recursive: true, force: true }));
    for (const [name, content] of Object.entries(files)) {
      const title = name === names[0] ? file.study.description : undefined;
      await write(
        join(drafts, name),
        typeof content === "string" ? [content] : tfsLines(titled(content, title)),
        context,
      );
    }
    const sha256 = Object.fromEntries(names.map((name) => [name, hashOf(join(drafts, name))]));
    const manifest: Manifest = { version: 1, kind: file.kind, files: names, summary, sha256 };
    writeFileSync(join(drafts, MANIFEST_NAME), `${JSON.stringify(manifest, null, 2)}\n`);
    // Nothing is awaited from here on, so no cancellation comes between the files.
    for (const name of [...names, MANIFEST_NAME]) renameSync(join(drafts, name), join(folder, name));
    for (const name of old) rmSync(join(folder, name), { force: true });
    return names.map((name) => join(folder, name));
  } catch (error) {
    throw new UserError(`Cannot write the results to ${folder}: ${describeError(error)}.`, { cause: error });
  } finally {
    removeDrafts?.();
  }
}

async function write(path: string, texts: Iterable<string>, { pause }: StudyContext): Promise<void> {
  const descriptor = openSync(path, "w");
  try {
    for (const batch of inBatches(texts)) {
      writeFileSync(descriptor, batch);
      await pause();
    }
  } finally {
    closeSync(descriptor);
  }
}

function titled(table: Table, title: string | undefined): Table {
  if (!title || !headerText(table, "PLOT_KIND")) return table;
  const others = table.headers.filter(({ name }) => name !== "PLOT_TITLE");
  return { ...table, headers: [...others, createHeader("PLOT_TITLE", title)] };
}
