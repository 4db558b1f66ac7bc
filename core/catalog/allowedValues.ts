/** What MAD-X does with a value outside a closed set. */
export type OtherValue = "fatal" | "warning" | "silent";

interface ClosedSet {
  values: readonly string[];
  other: OtherValue;
}

const switchStatus: ClosedSet = { values: ["on", "off"], other: "silent" };
const phaseSpace: ClosedSet = { values: ["zero", "gauss", "uniform", "fixed"], other: "fatal" };
const moments: ClosedSet = { values: ["gauss", "flat5", "flat56"], other: "warning" };

const closedSets = new Map<string, ClosedSet>([
  // MAD-X takes any other word for the centre, so the American spelling means what it says.
  ["sequence.refer", { values: ["entry", "centre", "center", "exit"], other: "silent" }],
  ["makethin.style", { values: ["teapot", "simple", "collim", "hybrid"], other: "fatal" }],
  ["correct.mode", { values: ["micado", "svd", "lsq"], other: "fatal" }],
  ["correct.flag", { values: ["ring", "line"], other: "fatal" }],
  ["correct.plane", { values: ["x", "y", "h", "v"], other: "silent" }],
  ["usekick.status", switchStatus],
  ["usemonitor.status", switchStatus],
  ["option.rand", { values: ["default", "best", "xorshift1024star"], other: "warning" }],
  ["distribution.horizontal", phaseSpace],
  ["distribution.vertical", phaseSpace],
  ["distribution.longitudinal", phaseSpace],
  ["ptc_eplacement.refframe", { values: ["gcs", "current", "previouselement"], other: "warning" }],
  ["ptc_printframes.format", { values: ["text", "rootmacro"], other: "silent" }],
  ["ptc_printparametric.format", { values: ["ptc", "tex"], other: "silent" }],
  ...["ptc_twiss", "ptc_moments"].flatMap((command) =>
    ["xdistr", "ydistr", "zdistr"].map((attribute): [string, ClosedSet] => [`${command}.${attribute}`, moments]),
  ),
]);

export const particleNames: readonly string[] = [
  "positron",
  "electron",
  "proton",
  "antiproton",
  "posmuon",
  "negmuon",
  "ion",
];

/** By type, how many numbers an aperture needs. */
export const apertureSizes: ReadonlyMap<string, number> = new Map(
  Object.entries({
    circle: 1,
    rectangle: 2,
    ellipse: 2,
    rectcircle: 3,
    lhcscreen: 3,
    rectellipse: 4,
    racetrack: 4,
    octagon: 4,
  }),
);
export const apertureTypes: readonly string[] = [...apertureSizes.keys()];

const tableFlags = ["twiss", "survey", "aperture", "ptc_twiss"];

const openSets = new Map<string, readonly string[]>([
  // Any other name will do, given a mass and a charge.
  ["beam.particle", particleNames],
  // Any other flag names a table.
  ["select.flag", [...tableFlags, "error", "makethin", "seqedit", "save", "sectormap", "interpolate"]],
  ["deselect.flag", [...tableFlags, "interpolate"]],
]);

/** Every value that a string attribute can take, or undefined if the set is open. Names and values in lower case. */
export function allowedValues(command: string, attribute: string): readonly string[] | undefined {
  return closedSets.get(`${command}.${attribute}`)?.values;
}

/** Undefined where `allowedValues` is. */
export function onOtherValue(command: string, attribute: string): OtherValue | undefined {
  return closedSets.get(`${command}.${attribute}`)?.other;
}

/** The values to offer, for open sets too. A value outside this list need not be a fault. */
export function suggestedValues(command: string, attribute: string): readonly string[] | undefined {
  // Any other aperture type names a file that holds an outline, and is fatal only if that file is missing.
  if (attribute === "apertype") return apertureTypes;
  return allowedValues(command, attribute) ?? openSets.get(`${command}.${attribute}`);
}
