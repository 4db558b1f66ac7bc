import { createTable, numbersOf, type ColumnData } from "../../../grammars/tfs";
import { plotHeaders } from "../../../core/plots";
import type { StudyContext, StudyOutput } from "../context";
import type { RdtStudy } from "../format/rdt";
import { InputTable } from "../inputTable";
import { counted, formatNumber, mean, peak } from "../../../core/numerics";
import { drivingTerm, hamiltonianTerm } from "../rdt/drivingTerms";
import { opticsOf } from "../rdt/optics";
import { drivesResonance, isSkew, linesOf, magnetOf, nameOf, orderOf, termsToOrder, type Term } from "../rdt/terms";

const MOST_CURVES = 6;
const HIGHEST_STRENGTH = 20;

export const FILES = ["rdt.tfs", "terms.tfs"];

export async function run(study: RdtStudy, context: StudyContext): Promise<StudyOutput> {
  const { file } = context;
  const { job, tables } = study;
  const terms = termsOf(study, context);
  if (!job === !tables) throw file.error([], 'give either "job" or "tables".');
  if (tables) {
    const ofJob = (["setup", "errors", "twiss", "templateValues"] as const).find((key) => study[key]);
    if (ofJob) throw file.error([ofJob], `"${ofJob}" goes with "job", not with "tables".`);
    const twiss = await InputTable.read(file, ["tables", "twiss"], tables.twiss);
    const errors = tables.errors ? await InputTable.read(file, ["tables", "errors"], tables.errors) : undefined;
    return analyse(twiss, errors, terms, study, context);
  }
  const [{ ProcessPool }, { errorTable }] = await Promise.all([
    import("../process/pool"),
    import("../process/errorTable"),
  ]);
  return ProcessPool.run({ ...study, job: job! }, context, async (pool) => {
    const madx = await pool.first.process();
    if (madx.isLine) throw file.error(["twiss"], "driving terms need a ring, not initial conditions.");
    const highest = Math.min(HIGHEST_STRENGTH, Math.max(...terms.map(orderOf)) - 1 + study.feedDown);
    const strengths = Array.from({ length: highest }, (_, n) => [`k${n + 1}l`, `k${n + 1}sl`]).flat();
    const twiss = await madx.optics(["name", "s", "betx", "bety", "mux", "muy", "x", "y", ...strengths]);
    const errors = await errorTable(madx, undefined, ["job"], ["name", "dx", "dy", ...strengths]);
    const [twissInput, errorInput] = [twiss, errors].map(
      (table) => new InputTable(table, "the job's table", file, ["job"]),
    );
    return analyse(twissInput!, errorInput, terms, study, context);
  });
}

function termsOf({ terms = [], order, magnets, conjugates }: RdtStudy, { file }: StudyContext): Term[] {
  if (!order && !terms.length) throw file.error([], 'give "terms" or "order".');
  const named = terms.map((name, index) => {
    const term = [...name.slice(1)].map(Number) as unknown as Term;
    if (orderOf(term) < 2) throw file.error(["terms", index], `the digits of ${name} must add up to 2 or more.`);
    if (!drivesResonance(term)) throw file.error(["terms", index], `${name} shifts the tunes and drives no resonance.`);
    return term;
  });
  const all = termsToOrder(order ?? 0, conjugates).filter(
    (term) => magnets === "all" || isSkew(term) === (magnets === "skew"),
  );
  return [...new Map([...named, ...all].map((term) => [nameOf(term), term])).values()];
}

async function analyse(
  twiss: InputTable,
  errors: InputTable | undefined,
  terms: Term[],
  study: RdtStudy,
  context: StudyContext,
): Promise<StudyOutput> {
  const optics = opticsOf(twiss, errors, study, context);
  const positions = numbersOf(twiss.table, "S");
  const columns: Record<string, ColumnData> = { NAME: twiss.texts("NAME"), ...(positions && { S: positions }) };
  const amplitudes: Float64Array[] = [];
  for (const term of terms) {
    const name = nameOf(term);
    context.progress(`Term ${amplitudes.length + 1} of ${terms.length}`, amplitudes.length / terms.length);
    await context.pause();
    const h = hamiltonianTerm(optics, term, study.feedDown);
    const { real, imag } = drivingTerm(h, term, optics.tunes);
    amplitudes.push(real.map((value, row) => Math.hypot(value, imag[row]!)));
    if (!amplitudes.at(-1)!.every(Number.isFinite))
      context.warn(`${name} is not finite: the tunes are on its resonance, or a table has nan.`);
    Object.assign(columns, { [`${name}REAL`]: real, [`${name}IMAG`]: imag, [`${name}AMP`]: amplitudes.at(-1) });
    if (study.hamiltonian)
      Object.assign(columns, { [`H${name.slice(1)}REAL`]: h.real, [`H${name.slice(1)}IMAG`]: h.imag });
  }

  const names = terms.map(nameOf);
  const means = amplitudes.map(mean);
  const strongest = [...names.keys()].sort((a, b) => means[b]! - means[a]!).slice(0, MOST_CURVES);
  const shown = strongest.filter((index, rank) => rank === 0 || means[index]! > 0);
  const y = shown.map((index) => `${names[index]}AMP`);
  const plot = plotHeaders({
    kind: "line",
    title: "Resonance driving terms",
    x: positions ? "S" : "NAME",
    y,
    yLabel: "|f_{jklm}|",
  });
  const overview = createTable(
    { TYPE: "RDT_TERMS", ...plotHeaders({ kind: "bars", x: "NAME", y: ["MEAN_AMP"], yLabel: "Mean |f_{jklm}|" }) },
    {
      NAME: names,
      ORDER: Int32Array.from(terms, orderOf),
      MAGNET: terms.map(magnetOf),
      RESONANCE: terms.map(([j, k, l, m]) => `(${j - k},${l - m})`),
      H_LINE: terms.map((term) => linesOf(term)[0]),
      V_LINE: terms.map((term) => linesOf(term)[1]),
      MEAN_AMP: means,
      MAX_AMP: amplitudes.map(peak),
    },
  );
  const headers = { TYPE: "RDT", Q1: optics.tunes[0], Q2: optics.tunes[1], FEEDDOWN: study.feedDown, ...plot };
  return {
    files: { "rdt.tfs": createTable(headers, columns), "terms.tfs": overview },
    summary: [
      `${counted(terms.length, "term")} at ${counted(twiss.table.rowCount, "element")}; the largest on average is ` +
        `|${names[strongest[0]!]}| = ${formatNumber(means[strongest[0]!]!, 4)}`,
    ],
  };
}
