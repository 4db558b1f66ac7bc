import type { Block, Statement } from "../../../grammars/madx";
import type { SourceUnit } from "./source";

/** Before a statement or a group of skipped definitions, or at the end of a block. */
export type Point = Statement | SourceUnit | Block;

/** Tells where ASSIGN may have sent MAD-X's output into one of the user's files, which must get none of our markers. */
export class Diversion {
  private readonly points = new Set<Point>();
  private isOn = false;
  private mayStayOn = false;
  private isOnInRepeatedCode = false;

  isPossibleAt(point: Point, repeats: boolean): boolean {
    return this.points.has(point) || (repeats && this.isOnInRepeatedCode);
  }

  pass(point: Point): void {
    if (this.isOn || this.mayStayOn) this.points.add(point);
  }

  assign(toTerminal: boolean): void {
    this.isOn = !toTerminal;
  }

  /** Walks code that may be skipped, or run again later without another walk. */
  across(walk: () => void): void {
    const wasOn = this.isOn;
    walk();
    if (this.isOn && !wasOn) this.assumeFromNowOn();
    this.isOn ||= wasOn;
  }

  /** Code that has been walked already runs again here. */
  repeat(): void {
    this.isOnInRepeatedCode ||= this.isOn;
  }

  assumeFromNowOn(): void {
    this.mayStayOn = this.isOnInRepeatedCode = true;
  }
}
