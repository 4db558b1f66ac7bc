import { details, NUMBER, VARIES, type Note } from "./notes";

export interface Quantity {
  meaning: string;
  /** Undefined for text, for pure numbers, and where the unit depends on something else. */
  unit?: string;
  dimensionless?: true;
}

export function quantity(note: Note): Quantity {
  const { meaning, unit } = details(note);
  if (unit === NUMBER) return { meaning, dimensionless: true };
  return unit === undefined || unit === VARIES ? { meaning } : { meaning, unit };
}

/** Names come from users' files, and one of them may be `constructor`. */
export function own<T>(record: Record<string, T>, name: string): T | undefined {
  return Object.hasOwn(record, name) ? record[name] : undefined;
}
