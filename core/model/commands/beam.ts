import type { Command } from "../../../grammars/madx";
import { foldCase } from "../../../grammars";
import { particleNames } from "../../catalog";
import { defaultBeam, KINEMATICS, updatedBeam, type BeamValues } from "../beam";
import { Formula, textSetting, type Beam, type CommandRun } from "../entities";
import { illegalValue } from "../expressions";
import type { Interpreter } from "../interpreter";
import { valueSpan } from "../settings";
import { Unknown } from "../value";
import type { Handler } from "./dispatch";

export const beamCommands: Record<string, Handler> = { beam: setBeam, resbeam: setBeam };

function setBeam(interpreter: Interpreter, run: CommandRun): void {
  const { scope, model, site } = interpreter;
  const key = textSetting(run, "sequence") ?? "";
  const sequence = run.settings.get("sequence")?.value;
  if (sequence instanceof Unknown) return interpreter.runUnseenCode(sequence);
  const previous = model.beams.get(key);
  const fresh = defaultBeam();
  let old = run.name === "resbeam" || !previous ? fresh : previous;
  const stale = run.name === "beam" && (previous ? scope.staleSince(previous.step) : scope.incomplete);
  if (stale) old = { ...old, values: allUnknown(old, stale) };

  const given: BeamValues = {};
  for (const setting of run.settings.values()) {
    if (!Object.hasOwn(fresh.values, setting.attribute)) continue;
    given[setting.attribute] = scope.commandNumber(run, setting.attribute);
    const { value, argument } = setting;
    if (value instanceof Formula && argument?.name)
      interpreter.report("frozen-formula", { start: argument.name.end, end: value.expression.start }, { of: "beam" });
  }
  const particle = run.settings.get("particle")?.value as string | Unknown | undefined;
  const beam: Beam = {
    step: interpreter.now,
    previous,
    site,
    ...updatedBeam(old, particle === "" ? "positron" : particle, given),
  };
  const uncertainty =
    site.uncertainty ?? (checkBeam(interpreter, run, beam, given) ? undefined : illegalValue(interpreter));
  if (uncertainty && !(previous?.values.energy instanceof Unknown)) interpreter.madeUnknown++;
  model.beams.set(foldCase(key), uncertainty ? { ...beam, values: allUnknown(beam, uncertainty) } : beam);
}

function allUnknown({ values }: Beam, unknown: Unknown): BeamValues {
  return Object.fromEntries(Object.keys(values).map((key) => [key, unknown]));
}

/** Returns whether MAD-X accepts the beam. */
function checkBeam(interpreter: Interpreter, run: CommandRun, { particle, values }: Beam, given: BeamValues): boolean {
  const ignored = (attribute: string, because: string): void =>
    interpreter.report("beam-ignored", run.settings.get(attribute)!.argument!, { attribute, because });
  const [source, ...others] = KINEMATICS.filter((key) => key in given);
  // An ignored attribute does no harm if it agrees with the one that MAD-X uses.
  const differs = (key: string): boolean => {
    const [meant, actual] = [given[key], values[key]];
    return (
      typeof meant === "number" && typeof actual === "number" && Math.abs(meant - actual) > 1e-3 * Math.abs(actual)
    );
  };
  for (const other of others) if (differs(other)) ignored(other, `\`${source}\` takes precedence`);
  for (const geometric of ["ex", "ey"])
    if (geometric in given && differs(`${geometric}n`)) ignored(`${geometric}n`, `\`${geometric}\` takes precedence`);
  const named = run.settings.get("particle");
  if (named && particleNames.includes(particle) && particle !== "ion") {
    for (const key of ["mass", "charge"])
      if (differs(key)) ignored(key, `it is fixed for a ${particle}; use \`particle=ion\` to set it`);
  } else if (named && typeof named.value === "string" && particle !== "ion" && !particle.includes(",")) {
    const missing = ["mass", "charge"].find((key) => !(key in given));
    if (missing) interpreter.report("unknown-particle", valueSpan(named), { particle, missing });
  }

  const attribute = source ?? "energy";
  const [value, mass] = [values[attribute], values.mass];
  if (typeof value !== "number" || typeof mass !== "number") return true;
  const bounds = {
    energy: [value > mass, `above the mass, ${mass} GeV`],
    pc: [value > 0, "above 0"],
    gamma: [value > 1, "above 1"],
    beta: [value < 1, "below 1"],
    brho: [value >= 0, "above 0"],
  } as const;
  const [holds, bound] = bounds[attribute];
  if (holds) return true;
  const setting = run.settings.get(attribute);
  interpreter.report("beam-impossible", setting ? valueSpan(setting) : (run.site.statement as Command).head, {
    attribute,
    bound,
  });
  interpreter.fatal();
  return false;
}
