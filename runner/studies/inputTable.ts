import { numbersOf, textsOf, type Table } from "../../grammars/tfs";
import { readSoundTable } from "../files";
import type { At, StudyFile } from "./format/studyFile";
import { isCsvPath, readCsvTable } from "./csvTable";

/** A table that a study names. What it lacks is reported at the place that names it. */
export class InputTable {
  constructor(
    readonly table: Table,
    private readonly name: string,
    private readonly file: StudyFile,
    private readonly at: At,
  ) {}

  static async read(file: StudyFile, at: At, path: string): Promise<InputTable> {
    const input = new InputTable(
      await file.withPlace(at, () => (isCsvPath(path) ? readCsvTable : readSoundTable)(file.resolve(path))),
      path,
      file,
      at,
    );
    return input.table.rowCount ? input : input.refuse("has no rows.");
  }

  numbers(column: string): Float64Array {
    return numbersOf(this.table, column) ?? this.refuse(`has no numeric column ${column}.`);
  }

  texts(column: string): string[] {
    return textsOf(this.table, column) ?? this.refuse(`has no text column ${column}.`);
  }

  refuse(problem: string): never {
    throw this.file.error(this.at, `${this.name} ${problem}`);
  }
}
