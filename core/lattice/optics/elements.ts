import { constants } from "../../catalog/catalog";
import type { Scope } from "../../model/scope";
import { Attributes } from "../beamline/attributes";
import { notKnown, unknown, type Caveat } from "../beamline/caveat";
import type { LayoutNode } from "../../model/layout/layout";
import { bend, dipoleEdge, multipole, quadrupole, solenoid } from "./magnets";
import * as maps from "./maps";
import { matrixOf, symplecticError } from "../../optics/matrix";
import { KICKS_THE_ORBIT, NEGLIGIBLE_KICK, type ElementModel, type Surroundings, type Transfer } from "./transfer";

const SIX = [1, 2, 3, 4, 5, 6];
/** MAD-X mends the one-turn matrix in a way of its own, which shows in the tunes from about here. */
const SYMPLECTIC_TOLERANCE = 1e-10;

const passive: ElementModel = () => ({});

/** Passive as long as these attributes are zero. */
const passiveWithout =
  (topic: string, effect: string, ...names: string[]): ElementModel =>
  (attributes) => {
    attributes.leaveOut(topic, effect, names, topic === "kick" ? NEGLIGIBLE_KICK : 0);
    return {};
  };

const kicker = passiveWithout("kick", KICKS_THE_ORBIT, "kick", "hkick", "vkick", "chkick", "cvkick");
const wire = passiveWithout("wire", "is a wire that carries a current", "l_phy");

const rfCavity: ElementModel = (attributes, length, around) => {
  const volt = attributes.get("volt");
  if (volt === 0) return {};
  const phase = 2 * Math.PI * (attributes.get("lag") + attributes.get("lagtap"));
  const gain = (1e-3 * volt) / around.pc;
  if (Math.abs(Math.sin(phase)) > 1e-14) attributes.omit("acceleration", "accelerates the beam", "lag");
  else if (length !== 0) attributes.leaveOut("cavity", "has fringe fields", ["fringe"]);
  if (!around.isPeriodic || attributes.caveats.length) return {};
  // TWISS takes the optics from the 6×6 one-turn matrix, so a cavity where there is dispersion changes them a little.
  const harmon = attributes.get("harmon");
  if (harmon > 0 && around.circumference === undefined)
    attributes.omit("cavity", "is on, in a part of the ring", "volt");
  const waves =
    harmon > 0
      ? (harmon * around.beta) / (around.circumference ?? Infinity)
      : (1e6 * attributes.get("freq")) / constants.get("clight")!;
  const slope = -2 * Math.PI * waves * gain * around.bv * Math.cos(phase);
  return { matrix: maps.cavity(length, slope, around), upTo: (part) => maps.drift(part, around) };
};

const arbitrary: ElementModel = (attributes, _length, { isPeriodic }) => {
  const names = SIX.flatMap((row) => SIX.map((column) => 10 * row + column));
  const matrix = matrixOf(...names.map((name): [number, number] => [name, attributes.get(`rm${name}`)]));
  attributes.leaveOut(
    "kick",
    KICKS_THE_ORBIT,
    SIX.map((index) => `kick${index}`),
  );
  if (symplecticError(matrix, isPeriodic ? 6 : 4) > SYMPLECTIC_TOLERANCE)
    attributes.omit("symplectic", "is not symplectic");
  return { matrix };
};

const turning =
  (tilt: number): ElementModel =>
  (attributes, _length, around) => {
    attributes.leaveOut("kick", "turns the axis away from the orbit", ["angle"], NEGLIGIBLE_KICK);
    return { matrix: maps.tilted(maps.yaw(around.bv * attributes.get("angle"), around), tilt) };
  };

const beamBeam: ElementModel = (attributes) => {
  if (attributes.shown("charge") !== 0) attributes.omit("beambeam", "is a beam-beam lens");
  return {};
};

const each = (names: string, model: ElementModel): [string, ElementModel][] =>
  names.split(" ").map((name) => [name, model]);

/** TWISS gives these no length, whatever the sequence does. */
const THIN_MODELS = new Map<string, ElementModel>([
  ...each("marker sixmarker changeref hacdipole vacdipole", passive),
  ["multipole", multipole],
  ["dipedge", dipoleEdge],
  ["srotation", (attributes) => ({ matrix: maps.roll(attributes.get("angle")) })],
  ["yrotation", turning(0)],
  ["xrotation", turning(-Math.PI / 2)],
  ["translation", passiveWithout("kick", "moves the axis away from the orbit", "dx", "dy", "ds")],
  ["beambeam", beamBeam],
  ["rfmultipole", passiveWithout("rfmultipole", "is an RF multipole", "volt", "knl", "ksl")],
]);

const MODELS = new Map<string, ElementModel>([
  ...THIN_MODELS,
  ...each("drift sextupole octupole instrument placeholder ecollimator rcollimator twcavity", passive),
  ...each("monitor hmonitor vmonitor slmonitor blmonitor imonitor", passive),
  ...each("hkicker vkicker kicker tkicker", kicker),
  ...each("sbend rbend", bend),
  ...each("collimator wire", wire),
  ["quadrupole", quadrupole],
  ["solenoid", solenoid],
  ["rfcavity", rfCavity],
  ["matrix", arbitrary],
  ["elseparator", passiveWithout("kick", KICKS_THE_ORBIT, "ex", "ey", "ex_l", "ey_l")],
  ["crabcavity", passiveWithout("crab", "is a crab cavity that is on", "volt")],
]);

export interface ModelledElement extends Transfer {
  caveats: Caveat[];
}

export function modelElement(scope: Scope, { element, length }: LayoutNode, around: Surroundings): ModelledElement {
  const { name, facts, site } = element;
  if (element.unknown) return { caveats: [notKnown(name, element.unknown)] };
  if (!facts) return { caveats: [unknown("class", `the class of ${name} is not known`, site)] };
  const attributes = new Attributes(scope, element);
  const model = MODELS.get(facts.name);
  const { matrix, upTo } = model?.(attributes, length, around) ?? {};
  if (!model) attributes.omit(facts.name, `is of class ${facts.name}, which is taken for a drift`);
  if (length !== 0 && THIN_MODELS.has(facts.name))
    attributes.omit("thin", "has a length, which TWISS does not heed", "l");
  if ((scope.element(element.key) ?? element) !== element) attributes.omit("redefined", "is defined again after USE");
  return { matrix, upTo, caveats: attributes.caveats };
}
