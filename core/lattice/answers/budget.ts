import { Unknown, type Site } from "../../model";

/** In rows of a table, summed over the TWISSes and SURVEYs of one job whose results are read. */
export const TWISS_BUDGET = 2_000_000;
/** The same for the trials of all its MATCHes, which recompute only what has changed. */
export const MATCH_BUDGET = 10_000_000;
/** What a computation costs apart from its rows. */
export const ROWS_OF_OVERHEAD = 200;

export class Budget {
  private spent = 0;

  constructor(
    private readonly rows: number,
    private readonly what: string,
  ) {}

  get isSpent(): boolean {
    return this.spent > this.rows;
  }

  charge(rows: number): void {
    this.spent += rows + ROWS_OF_OVERHEAD;
  }

  unknown(site: Site): Unknown {
    return new Unknown("limit", `the job exceeds the limit of ${this.rows / 1e6} million rows of ${this.what}`, site);
  }
}
