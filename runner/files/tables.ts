import { tfsLines, TfsReader, type ReadTable, type Table } from "../../grammars/tfs";
import { letOthersRun, ReadError, UserError } from "../../core/project";
import { DamagedArchive, openTableBytes } from "./tableBytes";
import { writeTexts } from "./writeTexts";

export interface ReadOptions {
  /** Called after each chunk. `soFar` gives the rows read up to then. */
  onProgress?: (fraction: number, soFar: () => ReadTable | undefined) => void;
  /** Ends the reading early; the rows up to then are returned, with a problem that says so. */
  signal?: AbortSignal;
}

/** The sound rows of a table in any encoding, also gzip or bzip2, and what is wrong with the rest. */
export async function readTable(path: string, { onProgress, signal }: ReadOptions = {}): Promise<ReadTable> {
  try {
    const { chunks, size, compressed } = openTableBytes(path);
    const reader = new TfsReader(compressed ? 0 : size);
    try {
      for await (const { bytes, offset } of chunks) {
        reader.push(bytes);
        onProgress?.(offset / size, () => reader.snapshot());
        await letOthersRun();
        if (signal?.aborted) return reader.finish("reading was cancelled here");
      }
    } catch (error) {
      if (error instanceof DamagedArchive) return reader.finish(error.message);
      throw error;
    }
    return reader.finish();
  } catch (error) {
    throw ReadError.from(path, error);
  }
}

/** For computing with: a table with any damage is refused. */
export async function readSoundTable(path: string): Promise<Table> {
  const { table, problems } = await readTable(path);
  if (problems[0]) throw new UserError(`${path} is damaged at line ${problems[0].line}: ${problems[0].message}.`);
  return table;
}

export function writeTable(path: string, table: Table): void {
  writeTexts(path, tfsLines(table));
}
