import type { Lattice } from "./lattice";
import type { Optics } from "./optics";
import { describeInstability } from "../../optics";
import { finish } from "../../model";
import { formatNumber } from "../../numerics";

export type Target = "q1" | "q2" | "dq1" | "dq2";

export interface Fact {
  /** `_{…}` makes a subscript. */
  symbol: string;
  meaning: string;
  text: string;
  /** Of those that the sliders can be moved to reach. */
  target?: Target;
}

/** One line, as in a code lens. */
export function describeOptics({ options, optics }: Lattice): string {
  const { accuracy, instability, solution } = optics;
  const note = accuracy === "approximate" ? " (approximate)" : "";
  if (instability) return `Optics ${describeInstability(instability)}${note}`;
  if (!solution) return "Optics unknown";
  const [x, y] = options.isPeriodic ? ["Q1", "Q2"] : ["μx", "μy"];
  const sign = accuracy === "exact" ? "=" : "≈";
  return `${x} ${sign} ${solution.q1.toFixed(4)}, ${y} ${sign} ${solution.q2.toFixed(4)}${note}`;
}

export function describeCaveats({ caveats }: Optics): string {
  return caveats.map(({ text }) => text).join("; ");
}

export interface Totals {
  length: number | undefined;
  isPeriodic: boolean;
  q1?: number;
  q2?: number;
  dq1?: number;
  dq2?: number;
  ring?: { compaction: number; gammaTransition: number; slip: number };
}

export function totalsOf({ rows, options, optics, twiss }: Lattice): Totals {
  const { q1, q2, ring } = optics.solution ?? {};
  const chromaticity = ring && finish(twiss.chromaticity());
  return { length: rows.at(-1)?.s, isPeriodic: options.isPeriodic, q1, q2, ...chromaticity, ring };
}

export function factsOf({ length, isPeriodic, q1, q2, dq1, dq2, ring }: Totals): Fact[] {
  const fact = (
    symbol: string,
    meaning: string,
    value: number | undefined,
    format: (value: number) => string,
    target?: Fact["target"],
  ): Fact[] =>
    value === undefined || !Number.isFinite(value) ? [] : [{ symbol, meaning, text: format(value), target }];
  const chromaticity = (value: number): string => (Number(value.toFixed(3)) || 0).toFixed(3);
  const tune = (value: number): string => value.toFixed(5);
  const short = (value: number): string => formatNumber(value, 5);
  const what = isPeriodic ? "tune" : "phase advance, in units of 2π";
  return [
    ...fact(isPeriodic ? "Q1" : "μ_{x}", `Horizontal ${what}`, q1, tune, "q1"),
    ...fact(isPeriodic ? "Q2" : "μ_{y}", `Vertical ${what}`, q2, tune, "q2"),
    ...fact("DQ1", "Horizontal chromaticity, with respect to PT", ring && dq1, chromaticity, "dq1"),
    ...fact("DQ2", "Vertical chromaticity, with respect to PT", ring && dq2, chromaticity, "dq2"),
    ...fact("α_{c}", "Momentum compaction", ring?.compaction, short),
    ...fact("γ_{tr}", "Transition γ; negative where it is imaginary", ring?.gammaTransition || undefined, short),
    ...fact("η", "Slip factor: compaction minus 1/γ²", ring?.slip, short),
    ...fact("L", "Length", length, (value) => `${formatNumber(value, 9)} m`),
  ];
}
