import type { Block, Step } from "./steps";

/** Follows a walk through a job, to tell where ASSIGN may have sent MAD-X's output into one of the user's files. */
export class Diversion {
  private readonly points = new Set<Step | Block>();
  private now = false;
  private fromNowOn = false;
  private onRepeats = false;

  /** Before a step, or at the end of a block. */
  isPossibleAt(point: Step | Block, repeats: boolean): boolean {
    return this.points.has(point) || (repeats && this.onRepeats);
  }

  pass(point: Step | Block): void {
    if (this.now || this.fromNowOn) this.points.add(point);
  }

  assign(toTerminal: boolean): void {
    this.now = !toTerminal;
  }

  /** Walks code that may be skipped, or run again later without another walk. */
  across(walk: () => void): void {
    const before = this.now;
    walk();
    if (this.now && !before) this.giveUp();
    this.now ||= before;
  }

  /** Code that has been walked already runs again here. */
  repeat(): void {
    this.onRepeats ||= this.now;
  }

  giveUp(): void {
    this.fromNowOn = this.onRepeats = true;
  }
}
