import type { Lattice } from "./lattice";
import type { Optics } from "./optics";
import { describeInstability } from "../../optics";
import { formatNumber } from "../../numerics";

export interface Fact {
  /** `_{…}` makes a subscript. */
  symbol: string;
  meaning: string;
  text: string;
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
  ring?: { compaction: number; gammaTransition: number; slip: number };
}

export function totalsOf({ rows, options, optics }: Lattice): Totals {
  const { q1, q2, ring } = optics.solution ?? {};
  return { length: rows.at(-1)?.s, isPeriodic: options.isPeriodic, q1, q2, ring };
}

export function factsOf({ length, isPeriodic, q1, q2, ring }: Totals): Fact[] {
  const fact = (
    symbol: string,
    meaning: string,
    value: number | undefined,
    format: (value: number) => string,
  ): Fact[] => (value === undefined || !Number.isFinite(value) ? [] : [{ symbol, meaning, text: format(value) }]);
  const tune = (value: number): string => value.toFixed(5);
  const short = (value: number): string => formatNumber(value, 5);
  const what = isPeriodic ? "tune" : "phase advance, in units of 2π";
  return [
    ...fact(isPeriodic ? "Q_{1}" : "μ_{x}", `Horizontal ${what}`, q1, tune),
    ...fact(isPeriodic ? "Q_{2}" : "μ_{y}", `Vertical ${what}`, q2, tune),
    ...fact("α_{c}", "Momentum compaction", ring?.compaction, short),
    ...fact("γ_{tr}", "Transition γ; negative where it is imaginary", ring?.gammaTransition || undefined, short),
    ...fact("η", "Slip factor: compaction less 1/γ²", ring?.slip, short),
    ...fact("L", "Length", length, (value) => `${formatNumber(value, 9)} m`),
  ];
}
