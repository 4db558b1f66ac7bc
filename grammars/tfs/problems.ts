/** The file cannot be shown at all. The message names the cause, and the line where there is one. */
export class TfsError extends Error {}

/** Something that the reader left out or could not take at its word. Lines count from 1. */
export interface TableProblem {
  line: number;
  message: string;
}

const MAX_LISTED = 50;

/** Folds neighbouring lines that are left out, and stays short however bad the file is. */
export class Problems {
  private readonly listed: (TableProblem & { lastLine?: number })[] = [];
  private unlisted = 0;
  private firstUnlisted = 0;

  add(line: number, message: string): void {
    this.push({ line, message });
  }

  leaveOut(line: number, reason: string): void {
    const last = this.listed.at(-1);
    if (last?.lastLine === line - 1) last.lastLine = line;
    else this.push({ line, message: `skipped, because ${reason}`, lastLine: line });
  }

  list(): TableProblem[] {
    const problems = this.listed.map(({ line, message, lastLine = line }) => ({
      line,
      message: lastLine > line ? `${message}; all lines up to line ${lastLine} are skipped too` : message,
    }));
    if (!this.unlisted) return problems;
    return [...problems, { line: this.firstUnlisted, message: `${this.unlisted} more damaged lines from here on` }];
  }

  private push(problem: TableProblem & { lastLine?: number }): void {
    if (this.listed.length < MAX_LISTED) this.listed.push(problem);
    else if (this.unlisted++ === 0) this.firstUnlisted = problem.line;
  }
}
