import type { BeamlineElement } from "../input/elements";
import type { MapSettings } from "../input/twissInput";
import type { ElementMap } from "../maps/tracker";
import { arbitraryMap } from "./arbitraryMap";
import { beamBeam } from "./beamBeam";
import { bend } from "./bend";
import { cavity } from "./cavity";
import { rotation, translation } from "./changeOfAxes";
import { crabCavity } from "./crabCavity";
import { drift } from "./drift";
import { kicker } from "./kicker";
import { multipole } from "./multipole";
import { octupole } from "./octupole";
import { dipoleEdge } from "./poleFace";
import { quadrupole } from "./quadrupole";
import { rfMultipole } from "./rfMultipole";
import { fieldTilt, separator } from "./separator";
import { sextupole } from "./sextupole";
import { solenoid } from "./solenoid";
import { uprightStrength } from "./strength";
import { wire } from "./wire";

/** Up to `depth` metres behind the entrance, or else through all of it. Undefined if that does nothing to the beam. */
export function elementMap(element: BeamlineElement, settings: MapSettings, depth?: number): ElementMap | undefined {
  const part = { length: depth ?? element.length, hasExit: depth === undefined || element.length === 0 };
  switch (element.kind) {
    case "marker":
      return undefined;
    case "drift":
      return drift(part.length, settings);
    case "bend":
      return bend(element, settings, part);
    case "quadrupole":
      return quadrupole(element, settings, part);
    case "sextupole":
      return sextupole(element, settings, part);
    case "octupole":
      return octupole(element, settings, part);
    case "multipole":
      return multipole(element, settings);
    case "dipedge":
      return dipoleEdge(element, settings);
    case "kicker":
      return kicker(element, settings, part);
    case "separator":
      return separator(element, settings, part);
    case "solenoid":
      return solenoid(element, settings, part);
    case "cavity":
      return cavity(element, settings, part);
    case "crabcavity":
      return crabCavity(element, settings, part);
    case "rfmultipole":
      return rfMultipole(element, settings);
    case "beambeam":
      return beamBeam(element, settings);
    case "wire":
      return wire(element, settings, part);
    case "matrix":
      return arbitraryMap(element, settings);
    case "translation":
      return translation(element, settings);
    default:
      return rotation(element, settings);
  }
}

/** At the centre of these elements, TWISS gives the orbit in the turned axes of their field. */
export function tiltOfCentre(element: BeamlineElement, settings: MapSettings): number {
  if (element.length === 0) return 0;
  if (element.kind === "quadrupole") return uprightStrength(element, 1, settings).tilt;
  if (element.kind === "sextupole") return uprightStrength(element, 2, settings).tilt;
  return element.kind === "separator" ? fieldTilt(element) : 0;
}
