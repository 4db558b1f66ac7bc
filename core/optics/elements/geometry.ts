import type { BeamlineElement } from "../input/elements";
import { ACROSS, ALONG, UP, type Frame } from "../maps/frame";

/** Moves a frame along the design orbit, from the element's entrance to its exit. */
export function followElement(frame: Frame, element: BeamlineElement, bv: number): void {
  if (element.kind === "bend" || element.kind === "multipole") {
    const angle = element.angle || (element.kind === "multipole" ? (element.knl[0] ?? 0) : 0);
    frame.bend(element.length, bv * angle, bv * element.tilt);
  } else if (element.kind === "translation") {
    frame.move(ACROSS, element.dx);
    frame.move(UP, element.dy);
    frame.move(ALONG, element.ds);
  } else frame.move(ALONG, element.length);
  if (element.kind === "srotation") frame.turn(ACROSS, UP, bv * element.angle);
  else if (element.kind === "xrotation") frame.turn(UP, ALONG, bv * element.angle);
  else if (element.kind === "yrotation") frame.turn(ALONG, ACROSS, bv * element.angle);
}
