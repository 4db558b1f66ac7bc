export type Vector = [number, number, number];

/** The local axes: across, up and along the beam. */
export const [ACROSS, UP, ALONG] = [0, 1, 2] as const;
type Axis = typeof ACROSS | typeof UP | typeof ALONG;
const AXES = [ACROSS, UP, ALONG];

/** The local axes and their origin, as seen from a fixed frame. */
export class Frame {
  constructor(
    readonly origin: Vector = [0, 0, 0],
    readonly axes: [Vector, Vector, Vector] = [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ],
  ) {}

  /** With MAD-X's angles: θ about Y, then φ upwards, then ψ about the beam. */
  static at(origin: Vector, theta: number, phi: number, psi: number): Frame {
    const frame = new Frame(origin);
    frame.turn(ALONG, ACROSS, theta);
    frame.turn(ALONG, UP, phi);
    frame.turn(ACROSS, UP, psi);
    return frame;
  }

  move(axis: Axis, distance: number): void {
    for (const index of AXES) this.origin[index] += distance * this.axes[axis][index];
  }

  /** Turns axis `from` towards axis `to`. */
  turn(from: Axis, to: Axis, angle: number): void {
    if (angle === 0) return;
    const [c, s, a, b] = [Math.cos(angle), Math.sin(angle), this.axes[from], this.axes[to]];
    for (const index of AXES) [a[index], b[index]] = [c * a[index] + s * b[index], c * b[index] - s * a[index]];
  }

  /** A positive angle bends towards negative x. */
  bend(length: number, angle: number, tilt: number): void {
    if (angle === 0) return this.move(ALONG, length);
    this.turn(ACROSS, UP, tilt);
    this.turn(ACROSS, ALONG, angle / 2);
    this.move(ALONG, (2 * length * Math.sin(angle / 2)) / angle);
    this.turn(ACROSS, ALONG, angle / 2);
    this.turn(ACROSS, UP, -tilt);
  }

  seenFrom({ origin, axes }: Frame): Frame {
    const local = (vector: Vector): Vector => axes.map((axis) => dot(axis, vector)) as Vector;
    const offset = AXES.map((index) => this.origin[index] - origin[index]) as Vector;
    return new Frame(local(offset), this.axes.map(local) as Frame["axes"]);
  }
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
