// What a job does, outside its elements, that makes MAD-X's TWISS differ from ours.
import { Unknown, type CommandRun, type Scope } from "../../model";
import { approximate, type Caveat } from "../beamline/caveat";
import { errorsAt } from "../beamline/errors";
import type { SequenceAtStep } from "../beamline/sequenceAtStep";

const OPTIONS_LEFT_OUT = {
  sc_setup: "adds space charge",
  thin_cf: "turns thin bends into combined-function lenses",
};

export function jobCaveats(sequenceAtStep: SequenceAtStep, scope: Scope): Caveat[] {
  const { model, step, use, twiss, key, name, site } = sequenceAtStep;
  const caveats: Caveat[] = [];
  for (const run of model.commands) {
    if (run.site.step > step) break;
    const effect = effectLeftOut(run, sequenceAtStep);
    if (effect) caveats.push(approximate(run.name, `${run.name.toUpperCase()} ${effect}`, run.site));
  }
  const errors = errorsAt(sequenceAtStep);
  if (errors instanceof Unknown)
    caveats.push(approximate("errors", `the errors are left out, because ${errors.reason}`, errors.site));
  for (const [option, effect] of Object.entries(OPTIONS_LEFT_OUT)) {
    if (scope.option(option) !== 0)
      caveats.push(approximate(option, `OPTION, ${option.toUpperCase()} ${effect}`, site));
  }
  if (use && scope.sequence(key) !== use.sequence) {
    const edit = model.siteAt(scope.sequence(key)?.step ?? step);
    caveats.push(approximate("edited", `${name} is changed after its USE`, edit));
  }

  const uncertainties = [
    use?.site.uncertainty,
    twiss?.site.uncertainty,
    ...[...model.unseenCode, ...model.exits].map((moment) => (moment.step <= step ? moment.unknown : undefined)),
  ];
  const uncertainty = uncertainties.find((each) => each !== undefined);
  if (uncertainty) {
    const text = `what MAD-X does up to here is not certain, because ${uncertainty.reason}`;
    caveats.push(approximate("uncertain", text, uncertainty.site));
  }
  return caveats;
}

function effectLeftOut(run: CommandRun, { use }: SequenceAtStep): string | undefined {
  if (run.name === "sxfread") return "reads a lattice with its errors";
  // The others act on an expansion, and the next USE wipes them. CORRECT can work on two rings at once.
  if (!use || run.site.step <= use.site.step || (run.use !== use && run.name !== "correct")) return undefined;
  return run.name === "correct" || run.name === "setcorr" ? "sets the correctors" : undefined;
}
