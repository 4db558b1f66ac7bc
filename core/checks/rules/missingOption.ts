import { isAllSeen, Scope, type CommandRun, type Model } from "../../model";
import type { Context, Rule } from "../rule";
import { atAttribute, atHead, between, isOff, isOn, lastBefore, nameOf, numberOf, onceEach, runsOf } from "../runs";
import { addingAttribute, inPtc, quoted, RING } from "../wording";

export const rule: Rule = {
  code: "missing-option",
  severity: "warning",
  explanation:
    "A command silently ignores what it is given, because an option is off. PTC ignores `deltap` and `pt` with its default `icase=4`, and amplitudes without `closed_orbit`. TRACK records no loss at an aperture without `aperture`, and radiates only if BEAM has `radiate`. EMIT needs `radiate` too; this is reported as information.",
  bad: RING + inPtc("ptc_twiss, closed_orbit, deltap=1e-3;\n"),
  good: RING + inPtc("ptc_twiss, closed_orbit, icase=5, deltap=1e-3;\n"),
  check(context) {
    const { model } = context;
    checkPtc(context);
    for (const run of onceEach(runsOf(model, "emit"))) {
      if (doesNotRadiate(model, run))
        context.report(atHead(run), {
          message: "BEAM has no `radiate`, so EMIT computes no emittances, and does not change those of the beam.",
          severity: "info",
        });
    }
    for (const run of onceEach(runsOf(model, "track"))) {
      const effect = ["damp", "quantum"].find((flag) => isOn(model, run, flag));
      if (effect && doesNotRadiate(model, run))
        context.report(atAttribute(run, effect), {
          message: `BEAM has no \`radiate\`, so ${quoted(effect)} does nothing.`,
          severity: "info",
        });
      if (isOn(model, run, "recloss") && isOff(model, run, "aperture"))
        context.report(atAttribute(run, "recloss"), {
          message:
            "Without `aperture`, TRACK lets particles pass through all apertures, so `recloss` records no loss there.",
          quickFix: addingAttribute(run, "aperture"),
        });
    }
  },
};

function doesNotRadiate(model: Model, { site, use }: CommandRun): boolean {
  const scope = new Scope(model, site.step);
  return use !== undefined && scope.beamValue(scope.beam(use.sequence.key), "radiate") === 0;
}

function checkPtc(context: Context): void {
  const { model } = context;
  const isGiven = (run: CommandRun, attribute: string): boolean =>
    run.settings.has(attribute) && isOn(model, run, attribute);
  for (const run of onceEach(runsOf(model, "ptc_twiss", "ptc_normal", "ptc_track"))) {
    const { step } = run.site;
    const from = lastBefore(runsOf(model, "ptc_track_end", "ptc_create_universe"), step)?.site.step ?? -1;
    const starts =
      run.name === "ptc_track" && isAllSeen(model, from, step) ? between(runsOf(model, "ptc_start"), from, step) : [];
    const report = (owner: CommandRun | undefined, attribute: string, option: string): void =>
      owner &&
      context.report(atAttribute(owner, attribute), {
        message: `${nameOf(run)} has no ${quoted(option)}, so it silently ignores ${quoted(attribute)}.`,
        related: owner === run ? [] : [[run.site, `The ${nameOf(run)} is here`]],
      });
    if (numberOf(model, run, "icase") === 4) {
      report(isGiven(run, "deltap") ? run : undefined, "deltap", "icase=5");
      report(
        starts.find((start) => isGiven(start, "pt")),
        "pt",
        "icase=5",
      );
    }
    for (const amplitude of isOff(model, run, "closed_orbit") ? ["fx", "fy"] : [])
      report(
        starts.find((start) => isGiven(start, amplitude)),
        amplitude,
        "closed_orbit",
      );
  }
}
