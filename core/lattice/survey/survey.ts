// The design orbit in the global frame, with MAD-X's angles: θ about Y, then φ upwards, then ψ about the beam.
import { createTable, type Table } from "../../../grammars/tfs";
import { Scope } from "../../model/scope";
import { Unknown } from "../../model/value";
import { Attributes } from "../beamline/attributes";
import { folded, notKnown, type Caveat } from "../beamline/caveat";
import type { Lattice } from "../optics/lattice";
import { elementColumns } from "../optics/table";

type Vector = [number, number, number];
const [X, Y, S] = [0, 1, 2] as const;
type Axis = typeof X | typeof Y | typeof S;

export interface SurveyPlace {
  x: number;
  y: number;
  z: number;
  theta: number;
  phi: number;
  psi: number;
}

export interface Survey {
  /** At the exit of each row. None if an angle is not known. */
  places: SurveyPlace[];
  caveats: Caveat[];
}

/** The local axes and their origin. */
class Frame {
  private readonly axes: [Vector, Vector, Vector] = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];

  constructor(private readonly origin: Vector) {}

  move(axis: Axis, distance: number): void {
    for (const index of [X, Y, S]) this.origin[index] += distance * this.axes[axis][index];
  }

  /** Turns axis `from` towards axis `to`. */
  turn(from: Axis, to: Axis, angle: number): void {
    if (angle === 0) return;
    const [c, s, a, b] = [Math.cos(angle), Math.sin(angle), this.axes[from], this.axes[to]];
    for (const index of [X, Y, S]) [a[index], b[index]] = [c * a[index] + s * b[index], c * b[index] - s * a[index]];
  }

  /** A positive angle bends towards negative x. */
  bend(length: number, angle: number, tilt: number): void {
    this.turn(X, Y, tilt);
    this.turn(X, S, angle / 2);
    this.move(S, angle === 0 ? length : (2 * length * Math.sin(angle / 2)) / angle);
    this.turn(X, S, angle / 2);
    this.turn(X, Y, -tilt);
  }

  /** θ and ψ go on from those before, so that a ring ends at a whole turn. */
  place(before: Pick<SurveyPlace, "theta" | "psi">): SurveyPlace {
    const [[x, y, z], [across, up, along]] = [this.origin, this.axes];
    const near = (angle: number, last: number): number =>
      angle + 2 * Math.PI * Math.round((last - angle) / (2 * Math.PI));
    return {
      x,
      y,
      z,
      theta: near(Math.atan2(along[0], along[2]), before.theta),
      phi: Math.atan2(along[1], Math.hypot(across[1], up[1])),
      psi: near(Math.atan2(across[1], up[1]), before.psi),
    };
  }
}

/** It starts where the job's SURVEY of the same expansion does, or else at the origin. */
export function surveyOf({ sequenceAtStep, rows, scope, reference, beamline }: Lattice): Survey {
  const caveats = beamline.caveats.filter(({ level }) => level === "unknown");
  const run = sequenceAtStep.model.commands.find(
    ({ name, use }) => name === "survey" && use && use === sequenceAtStep.use,
  );
  const initial = (attribute: string): number => {
    const value = run ? new Scope(sequenceAtStep.model, run.site.step).commandNumber(run, attribute) : 0;
    if (value instanceof Unknown) caveats.push(notKnown(`the ${attribute} of SURVEY`, value));
    return value instanceof Unknown ? 0 : value;
  };
  const frame = new Frame([initial("x0"), initial("y0"), initial("z0")]);
  let last = { theta: initial("theta0"), psi: initial("psi0") };
  frame.turn(S, X, last.theta);
  frame.turn(S, Y, initial("phi0"));
  frame.turn(X, Y, last.psi);

  const places = rows.map(({ node, keyword, length }) => {
    const attributes = node && new Attributes(scope, node.element);
    if (attributes) pass(frame, keyword, length, attributes, reference.bv);
    else frame.move(S, length);
    if (attributes?.caveats.length) caveats.push(...attributes.caveats);
    return (last = frame.place(last));
  });
  return { places: caveats.length ? [] : places, caveats: folded(caveats) };
}

function pass(frame: Frame, keyword: string, length: number, attributes: Attributes, bv: number): void {
  if (keyword === "sbend" || keyword === "rbend" || keyword === "multipole") {
    const angle = attributes.get("angle") || (keyword === "multipole" ? attributes.component("knl", 0) : 0);
    return frame.bend(length, bv * angle, angle && bv * attributes.get("tilt"));
  }
  if (keyword === "translation")
    return ["dx", "dy", "ds"].forEach((name, axis) => frame.move(axis as Axis, attributes.get(name)));
  frame.move(S, length);
  if (keyword === "srotation") frame.turn(X, Y, bv * attributes.get("angle"));
  else if (keyword === "xrotation") frame.turn(Y, S, bv * attributes.get("angle"));
  else if (keyword === "yrotation") frame.turn(S, X, bv * attributes.get("angle"));
}

export function surveyTable(lattice: Lattice, { places }: Survey): Table {
  const names = ["x", "y", "z", "theta", "phi", "psi"] as const;
  return createTable(
    { NAME: "SURVEY", TYPE: "SURVEY", SEQUENCE: lattice.sequenceAtStep.name.toUpperCase(), ORIGIN: "madxw optics" },
    {
      ...elementColumns(lattice),
      ...Object.fromEntries(names.map((name) => [name.toUpperCase(), places.map((place) => place[name])])),
    },
  );
}
