// How MAKETHIN shares a permanent misalignment among the slices of an element.
import { Frame, type Misalignment, type Vector } from "../../optics";

export interface MisalignedBody {
  misalignment: Misalignment;
  length: number;
  /** 0 unless it is a bend. MAKETHIN ignores the tilt. */
  angle: number;
  /** SLICE_STRAIGHT: the offsets are measured from the curved design orbit. */
  isStraight: boolean;
}

/** Of a slice whose entrance is `depth` metres behind the element's. The angles stay the same. */
export function misalignmentOfSlice(
  { misalignment, length, angle, isStraight }: MisalignedBody,
  depth: number,
): Misalignment {
  const { dx, dy, ds, dtheta, dphi, dpsi } = misalignment;
  const slice = Frame.at([dx, dy, ds], dtheta, dphi, dpsi);
  // MAD-X bends by the whole angle, however short the way is.
  slice.bend(depth, angle, 0);
  const design = new Frame();
  design.bend(depth, isStraight ? (angle * depth) / length : 0, 0);
  const offset: Vector = slice.seenFrom(design).origin;
  return { ...misalignment, dx: offset[0], dy: offset[1], ds: offset[2] };
}
