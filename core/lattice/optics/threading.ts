// When the threader runs, and with which settings.
import { effectsOf } from "../../catalog";
import { Unknown, type CommandRun, type Quantity, type Scope, type Steps } from "../../model";
import { threaded, type Plane } from "../../optics";
import { approximate, numberFor, type Caveat } from "../beamline/caveat";
import type { Lattice, OpticsInput } from "./lattice";

const DEFAULT_VECTOR = [5e-3, 5e-3, 1];

const PLANES = new Map<string, Plane[]>([
  ["hkicker", [0]],
  ["vkicker", [1]],
  ["kicker", [0, 1]],
  ["hmonitor", [0]],
  ["vmonitor", [1]],
  ["monitor", [0, 1]],
]);

/** THREADER's VECTOR: the limits in both planes, and the gain. */
export function threaderVector(scope: Scope, caveats: Caveat[]): number[] {
  const run = scope.model.commands.findLast(({ name, site }) => name === "threader" && site.step <= scope.step);
  const given = run?.settings.get("vector")?.value;
  if (given === undefined) return DEFAULT_VECTOR;
  const items = given instanceof Unknown ? [given, given, given] : (given as Quantity[]);
  return items.map((item) => numberFor("the vector of THREADER", scope.resolve(item), caveats));
}

export function* withThreader(lattice: Lattice, read: OpticsInput): Steps<OpticsInput> {
  const { sequenceAtStep, scope, rows, options } = lattice;
  const { model, step, use, twiss, site } = sequenceAtStep;
  const { input } = read;
  if (!model.commands.some(({ name, settings }) => name === "option" && settings.has("threader"))) return read;
  const caveats = [...read.caveats];
  const notFollowed = (text: string, where = site): void => void caveats.push(approximate("threader", text, where));
  // The kicks stay in the correctors until the next USE.
  const earlier = model.commands.filter((run) => use && run.use === use && run.site.step <= step);
  const steering = earlier.find((run) => mayThread(run) && scope.at(run.site.step).option("threader") !== 0);
  if (steering)
    notFollowed(`the threader may have set correctors in an earlier ${steering.name.toUpperCase()}`, steering.site);
  const isOn = scope.option("threader");
  if (isOn === 0 || !input.isPeriodic) return { input, caveats };

  const [x = 0, y = 0, gain = 1] = threaderVector(scope, caveats);
  if (typeof isOn !== "number") notFollowed("it is not known whether the threader is on");
  if (input.chrom || options.deltaps.length > 1 || twiss?.settings.has("tapering"))
    notFollowed("the threader sets the correctors several times in this TWISS");
  const changesMonitors = earlier.find(({ name, settings }) => name === "usemonitor" || settings.has("keeporbit"));
  if (changesMonitors) notFollowed("the threader does not use the monitors in the normal way", changesMonitors.site);
  const planes = rows.map(({ keyword }) => PLANES.get(keyword) ?? []);
  const steered = yield* threaded(input, { limits: [x, y], gain, planes });
  if (steered.dependsOnRounding) notFollowed("rounding decides whether the threader uses one of the correctors");
  return { input: steered.input, caveats };
}

function mayThread({ name }: CommandRun): boolean {
  return effectsOf(name).computesOptics || ["track", "dynap", "taper"].includes(name);
}
