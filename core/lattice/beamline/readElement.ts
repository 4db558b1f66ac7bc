// From an element of the job to the plain numbers that the optics take: which attributes TWISS reads of each class.
import { placedElement, type LayoutNode, type Scope } from "../../model";
import type { BeamlineElement, StraightMagnet } from "../../optics";
import { Attributes } from "./attributes";
import { readBeamBeam, readWire } from "./readCharges";
import { notKnown, unknown, type Caveat } from "./caveat";

type Reader = (attributes: Attributes, length: number, sequence: string) => BeamlineElement;

const SIX = [1, 2, 3, 4, 5, 6];
const PAIRS = SIX.flatMap((first) => SIX.map((second) => `${first}${second}`));

const drift: Reader = (_, length) => ({ kind: "drift", length });
const marker: Reader = (_, length) => ({ kind: "marker", length });

const bend: Reader = (attributes, length) => ({
  kind: "bend",
  length,
  isRectangular: attributes.element.facts?.name === "rbend",
  writtenLength: attributes.stored("l"),
  angle: attributes.stored("angle"),
  tilt: attributes.stored("tilt"),
  ktap: attributes.stored("ktap"),
  k0: attributes.stored("k0"),
  k1: attributes.stored("k1"),
  k1s: attributes.stored("k1s"),
  k2: attributes.stored("k2"),
  e1: attributes.stored("e1"),
  e2: attributes.stored("e2"),
  h1: attributes.stored("h1"),
  h2: attributes.stored("h2"),
  hgap: attributes.stored("hgap"),
  fint: attributes.stored("fint"),
  fintx: attributes.stored("fintx"),
  hasEntranceFace: !attributes.stored("kill_ent_fringe"),
  hasExitFace: !attributes.stored("kill_exi_fringe"),
});

const straight =
  (kind: StraightMagnet["kind"], normal: string, skew: string): Reader =>
  (attributes, length) => {
    if (length === 0) return { kind: "marker", length };
    return {
      kind,
      length,
      normal: attributes.stored(normal),
      skew: attributes.stored(skew),
      tilt: attributes.stored("tilt"),
      ktap: attributes.stored("ktap"),
    };
  };

const multipole: Reader = (attributes, length) => ({
  kind: "multipole",
  length,
  ...attributes.arrays("knl", "ksl"),
  ...attributes.numbers("angle", "lrad", "tilt", "ktap"),
});

const kicker =
  (horizontal?: string, vertical?: string): Reader =>
  (attributes, length) => ({
    kind: "kicker",
    length,
    hkick: horizontal ? attributes.get(horizontal) + attributes.stored("chkick") : 0,
    vkick: vertical ? attributes.get(vertical) + attributes.stored("cvkick") : 0,
    tilt: attributes.stored("tilt"),
    lrad: attributes.stored("lrad"),
  });

const solenoid: Reader = (attributes, length) => {
  if (attributes.isReplaced("ks")) {
    const { name, site } = attributes.element;
    const text = `MAD-X 5.09.03 fixes the ks of ${name} when it is defined, and so do these optics; 5.09.01 does not`;
    attributes.caveats.push({ level: "note", topic: "solenoid", text, site });
  }
  const tiltStart = attributes.stored("rot_start");
  return { kind: "solenoid", length, ...attributes.numbers("ks", "ksi", "lrad", "xtilt"), tiltStart };
};

const cavity: Reader = (attributes, length) => {
  const volt = attributes.stored("volt");
  if (volt === 0) return { kind: "drift", length };
  const harmon = attributes.stored("harmon");
  const freq = harmon > 0 ? 0 : attributes.stored("freq");
  const hasFringe = attributes.stored("fringe") > 0;
  return { kind: "cavity", length, volt, harmon, freq, hasFringe, ...attributes.numbers("lag", "lagtap") };
};

const crabCavity: Reader = (attributes, length) => ({
  kind: "crabcavity",
  length,
  ...attributes.numbers("volt", "freq", "lag", "tilt", "lrad"),
});

const rfMultipole: Reader = (attributes, length) => ({
  kind: "rfmultipole",
  length,
  ...attributes.numbers("volt", "freq", "lag", "tilt", "lrad"),
  ...attributes.arrays("knl", "ksl", "pnl", "psl"),
});

const matrix: Reader = (attributes, length) => {
  const read = (prefix: string, indexes: (string | number)[]): number[] =>
    indexes.map((index) => attributes.stored(`${prefix}${index}`));
  const tm = SIX.flatMap((row) => read(`tm${row}`, PAIRS));
  return { kind: "matrix", length, kick: read("kick", SIX), rm: read("rm", PAIRS), tm };
};

const each = (names: string, reader: Reader): [string, Reader][] => names.split(" ").map((name) => [name, reader]);

/** TWISS gives these no length, whatever the sequence does. */
const THIN_READERS = new Map<string, Reader>([
  ...each("marker sixmarker changeref hacdipole vacdipole", marker),
  ...(["xrotation", "yrotation", "srotation"] as const).map((kind): [string, Reader] => [
    kind,
    (attributes, length) => ({ kind, length, angle: attributes.stored("angle") }),
  ]),
  ["multipole", multipole],
  ["dipedge", (read, length) => ({ kind: "dipedge", length, ...read.numbers("h", "e1", "hgap", "fint", "tilt") })],
  ["translation", (read, length) => ({ kind: "translation", length, ...read.numbers("dx", "dy", "ds") })],
  ["beambeam", readBeamBeam],
  ["rfmultipole", rfMultipole],
]);

/** For these we follow what the length still does, to S and to the momentum compaction. */
const MAY_HAVE_LENGTH = ["hacdipole", "vacdipole", "rfmultipole"];

const READERS = new Map<string, Reader>([
  ...THIN_READERS,
  ...each("drift instrument placeholder ecollimator rcollimator twcavity", drift),
  ...each("monitor hmonitor vmonitor slmonitor blmonitor imonitor", drift),
  ...each("sbend rbend", bend),
  ...each("kicker tkicker", kicker("hkick", "vkick")),
  ...each("collimator wire", readWire),
  ["hkicker", kicker("kick")],
  ["vkicker", kicker(undefined, "kick")],
  ["quadrupole", straight("quadrupole", "k1", "k1s")],
  ["sextupole", straight("sextupole", "k2", "k2s")],
  ["octupole", straight("octupole", "k3", "k3s")],
  ["solenoid", solenoid],
  ["rfcavity", cavity],
  ["crabcavity", crabCavity],
  ["matrix", matrix],
  ["elseparator", (read, length) => ({ kind: "separator", length, ...read.numbers("ex", "ey", "tilt") })],
]);

export interface ReadElement {
  /** What is not known is zero in it. */
  numbers: BeamlineElement;
  caveats: Caveat[];
}

/** `sequence` is the key of the one that holds it, whose beam it may read. */
export function readElement(scope: Scope, { element, length, placement }: LayoutNode, sequence: string): ReadElement {
  const { name, facts, site } = element;
  if (element.unknown ?? !facts) {
    const caveat = element.unknown
      ? notKnown(name, element.unknown)
      : unknown("class", `the class of ${name} is not known`, site);
    return { numbers: { kind: "drift", length }, caveats: [caveat] };
  }
  const attributes = new Attributes(scope, element);
  const reader = READERS.get(facts.name);
  const numbers = (reader ?? drift)(attributes, length, sequence);
  if (!reader) attributes.omit(facts.name, `is of class ${facts.name}, which is treated as a drift`);
  if (length !== 0 && THIN_READERS.has(facts.name) && !MAY_HAVE_LENGTH.includes(facts.name))
    attributes.omit("thin", "has a length, which TWISS ignores", "l");
  if ((placedElement(scope, placement) ?? element) !== element)
    attributes.omit("redefined", "is defined again after USE");
  return { numbers, caveats: attributes.caveats };
}
