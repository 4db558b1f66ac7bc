// What a job does, outside its elements, that makes MAD-X's TWISS differ from the optics of the design.
import { parseExpression } from "../../../grammars/madx/script";
import { textSetting, type CommandRun } from "../../model/entities";
import type { Scope } from "../../model/scope";
import { approximate, type Caveat } from "../beamline/caveat";
import type { SequenceAtStep } from "../beamline/sequenceAtStep";
import { MISALIGNMENTS } from "../beamline/misalignment";
import { ORBIT } from "./start";

/** They act on an expansion, and the next USE wipes them. */
const ON_EXPANSION: Record<string, string | undefined> = {
  ealign: "EALIGN assigns alignment errors",
  efcomp: "EFCOMP assigns field errors",
  seterr: "SETERR assigns errors",
  correct: "CORRECT sets the correctors",
  setcorr: "SETCORR sets the correctors",
};

/** They outlast a USE. */
const LASTING: Record<string, string | undefined> = {
  taper: "TAPER scales the magnets",
  sxfread: "SXFREAD reads a lattice with its errors",
};

/** The commands since the lattice's USE. */
function commandsSinceUse({ model, use, step }: SequenceAtStep): CommandRun[] {
  return use ? model.commands.filter(({ site }) => site.step > use.site.step && site.step <= step) : [];
}

export function jobCaveats(sequenceAtStep: SequenceAtStep, scope: Scope, isPeriodic: boolean): Caveat[] {
  const { model, step, use, twiss, key } = sequenceAtStep;
  const caveats: Caveat[] = [];
  const add = (topic: string, text: string, { site }: { site?: Caveat["site"] }): void =>
    void caveats.push(approximate(topic, text, site));
  const isSet = (run: CommandRun, attribute: string): boolean =>
    run.settings.has(attribute) && scope.commandNumber(run, attribute) !== 0;

  for (const run of commandsSinceUse(sequenceAtStep)) {
    // CORRECT can work on two rings at once, and an EALIGN of the monitors' readings alone moves nothing.
    const isElsewhere = run.use !== use && run.name !== "correct";
    const isHarmless = run.name === "ealign" && !MISALIGNMENTS.some((attribute) => run.settings.has(attribute));
    const effect = ON_EXPANSION[run.name];
    if (effect && !isElsewhere && !isHarmless) add(run.name, effect, run);
  }
  for (const run of model.commands) {
    if (run.site.step > step && run !== twiss) break;
    const effect = LASTING[run.name];
    if (effect) add(run.name, effect, run);
    if (isSet(run, "tapering")) add("taper", "TAPERING scales the magnets", run);
    // It may lead to another closed orbit, and an open line starts on it.
    if (run.name === "coguess" && ORBIT.some((attribute) => isSet(run, attribute)))
      add("orbit", isPeriodic ? "COGUESS looks for an orbit off the axis" : "COGUESS sets the initial orbit", run);
  }

  if (twiss?.settings.has("deltap") && !isZero(textSetting(twiss, "deltap"), scope))
    add("deltap", "TWISS is off momentum, by DELTAP", twiss);
  if (twiss?.settings.has("useorbit")) add("orbit", "TWISS starts from an orbit that was kept", twiss);
  if (scope.option("sc_setup") !== 0) add("space charge", "OPTION, SC_SETUP adds space charge", sequenceAtStep);
  if (use && scope.sequence(key) !== use.sequence)
    add("edited", `${sequenceAtStep.name} is changed after its USE`, {
      site: model.trace[scope.sequence(key)?.step ?? step],
    });

  const uncertainties = [
    use?.site.uncertainty,
    twiss?.site.uncertainty,
    ...[...model.unseenCode, ...model.exits].map((moment) => (moment.step <= step ? moment.unknown : undefined)),
  ];
  const uncertainty = uncertainties.find((each) => each !== undefined);
  if (uncertainty)
    add("uncertain", `what MAD-X does up to here is not certain, because ${uncertainty.reason}`, uncertainty);
  return caveats;
}

/** DELTAP is text: an expression, or a list or range of them. */
function isZero(text: string | undefined, scope: Scope): boolean {
  return text !== undefined && !/[,:]/.test(text) && scope.evaluate(parseExpression(text)) === 0;
}
