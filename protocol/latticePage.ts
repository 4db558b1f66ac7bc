import type { LatticeApi, SourcePlace } from "./lattice";
import type { SequenceAtStepId } from "../core/lattice";

export interface LatticeHostApi extends Pick<
  LatticeApi,
  "show" | "locate" | "cells" | "nameOf" | "freeze" | "knobDetails" | "knobsOfRow" | "reach" | "stretch"
> {
  /** Tells which lattice to show. */
  ready(): SequenceAtStepId;
  /** Shows a row's statement in the editor; with `focus`, the keyboard goes there too. */
  goToRow(request: { row: number; focus: boolean }): void;
  goTo(place: SourcePlace): void;
  /** Writes the sliders' values into the scripts. */
  apply(): void;
  runMadx(): void;
  forgetMadx(): void;
  export(format: "madx" | "html"): void;
  copy(text: string): void;
}

export interface LatticePageApi {
  /** The job has changed. With a sequence, the user has asked for that one. */
  refresh(sequenceAtStep?: SequenceAtStepId): void;
  /** The editor's cursor has moved onto an element. */
  select(row: number): void;
  /** MAD-X has started or ended. */
  setRunning(isRunning: boolean): void;
}
