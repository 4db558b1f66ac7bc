/** The flags of TWISS and MATCH, each with the columns that stay 0 without it. */
const FLAGS: Record<string, RegExp> = {
  chrom: /^(w[xy]|phi[xy]|dmu[xy]|ddp?[xy]|synch_\d)$/,
  rmatrix: /^re([1-6]{2})?$/,
  ripken: /^(beta|alfa|gama)[12]{2}$/,
};

/** The flag without which a column of the tables `twiss` and `summ` stays 0. */
export function flagForColumn(column: string, isPeriodic: boolean): string | undefined {
  if (!isPeriodic && /^dq[12]$/.test(column)) return "chrom";
  return Object.keys(FLAGS).find((flag) => FLAGS[flag]!.test(column));
}

/** The least `icase` and `no` with which PTC_TWISS computes a column of its table or of its summary. */
export function ptcOptionsForColumn(column: string): { icase?: number; no?: number } {
  if (/^dq[12]$/.test(column)) return { icase: 5, no: 2 };
  return /^(disp[1-4]|dp?[xy]|alpha_c|eta_c|gamma_tr)$/.test(column) ? { icase: 5 } : {};
}
