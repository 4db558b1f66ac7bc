import { uniqueNames, wordsOf } from "./preamble";
import type { Column } from "./table";

/** The `#segment` lines of a tracking table: number, total, particles, place in the sequence, element name. */
export class Segments {
  private readonly firstRows: number[] = [];
  private readonly places: number[] = [];
  private readonly names: string[] = [];
  private readonly sharedNames = new Map<string, string>();

  /** False if the line is damaged. Its rows then belong to no known place. */
  add(line: string, firstRow: number): boolean {
    const [, , , , place = "", ...rest] = wordsOf(line);
    const sound = /^\d+$/.test(place);
    const name = sound ? rest.join(" ") : "";
    if (!this.sharedNames.has(name)) this.sharedNames.set(name, name);
    this.firstRows.push(firstRow);
    this.places.push(sound ? Number(place) : NaN);
    this.names.push(this.sharedNames.get(name)!);
    return sound;
  }

  columns(rowCount: number, otherNames: string[]): Column[] {
    if (!this.firstRows.length) return [];
    const places = new Float64Array(rowCount).fill(NaN, 0, this.firstRows[0]);
    const names = new Array<string>(rowCount).fill("");
    this.firstRows.forEach((first, index) => {
      places.fill(this.places[index]!, first, this.firstRows[index + 1]);
      names.fill(this.names[index]!, first, this.firstRows[index + 1]);
    });
    const [placeName, nameName] = uniqueNames([...otherNames, "OBS", "OBS_NAME"]).slice(-2);
    return [
      { name: placeName!, type: places.includes(NaN) ? "real" : "integer", values: places },
      { name: nameName!, type: "string", values: names },
    ];
  }
}
