// For elements whose exact motion is known: written once over power series, it gives their map about any orbit.
import { TaylorMap } from "./taylorMap";
import type { ElementMap } from "./tracker";

/** A function of the six coordinates near a point: its value, and its first and second derivatives. */
export class Series {
  constructor(
    readonly value: number,
    readonly first: readonly number[],
    readonly second: readonly number[],
  ) {}

  plus(other: Series | number): Series {
    if (typeof other === "number") return new Series(this.value + other, this.first, this.second);
    return new Series(
      this.value + other.value,
      this.first.map((own, at) => own + other.first[at]!),
      this.second.map((own, at) => own + other.second[at]!),
    );
  }

  minus(other: Series): Series {
    return this.plus(other.times(-1));
  }

  times(other: Series | number): Series {
    if (typeof other === "number") return this.through(this.value * other, other, 0);
    const [a, b] = [this.first, other.first];
    return new Series(
      this.value * other.value,
      a.map((own, at) => own * other.value + this.value * b[at]!),
      this.second.map((own, at) => {
        const [j, k] = [Math.floor(at / 6), at % 6];
        return own * other.value + this.value * other.second[at]! + a[j]! * b[k]! + a[k]! * b[j]!;
      }),
    );
  }

  over(other: Series): Series {
    return this.times(other.inverse());
  }

  inverse(): Series {
    const inverse = 1 / this.value;
    return this.through(inverse, -(inverse ** 2), 2 * inverse ** 3);
  }

  squared(): Series {
    return this.times(this);
  }

  sqrt(): Series {
    const root = Math.sqrt(this.value);
    return this.through(root, 0.5 / root, -0.25 / root ** 3);
  }

  sin(): Series {
    return this.through(Math.sin(this.value), Math.cos(this.value), -Math.sin(this.value));
  }

  cos(): Series {
    return this.through(Math.cos(this.value), -Math.sin(this.value), -Math.cos(this.value));
  }

  /** A function of this series, given by its value and its two derivatives at `this.value`. */
  through(value: number, slope: number, curvature: number): Series {
    const { first } = this;
    return new Series(
      value,
      first.map((own) => slope * own),
      this.second.map((own, at) => slope * own + curvature * first[Math.floor(at / 6)]! * first[at % 6]!),
    );
  }
}

export type Coordinates = Record<"x" | "px" | "y" | "py" | "t" | "pt", Series>;

/** Gives the coordinates that it changes. */
export type Motion = (before: Coordinates) => Partial<Coordinates>;

const UNITS = [0, 1, 2, 3, 4, 5].map((one, _, all) => all.map((at) => Number(at === one)));
const FLAT = Array.from({ length: 36 }, () => 0);

function expand(motion: Motion, point: ArrayLike<number>, order: 1 | 2): Series[] {
  const at = (index: number): Series => new Series(point[index]!, UNITS[index]!, order === 2 ? FLAT : []);
  const before = { x: at(0), px: at(1), y: at(2), py: at(3), t: at(4), pt: at(5) };
  const { x, px, y, py, t, pt } = { ...before, ...motion(before) };
  return [x, px, y, py, t, pt];
}

export function expandedAboutOrbit(motion: Motion): ElementMap {
  return (tracker) => {
    const { orbit, hasDirection, direction, stepDerivative } = tracker;
    const step = tracker.beginStep();
    expand(motion, orbit, hasDirection ? 2 : 1).forEach(({ value, first, second }, row) => {
      orbit[row] = value;
      step.set(first, 6 * row);
      second.forEach((term, at) => (stepDerivative[6 * row + Math.floor(at / 6)]! += term * direction[at % 6]!));
    });
    tracker.endStep();
  };
}

export function expandedAboutAxis(motion: Motion): TaylorMap {
  const after = expand(motion, new Float64Array(6), 2);
  return new TaylorMap(
    Float64Array.from(after.flatMap(({ first }) => first)),
    Float64Array.from(after, ({ value }) => value),
    Float64Array.from(after.flatMap(({ second }) => second.map((term) => term / 2))),
  );
}

/** The momentum along the axis. `energy` is the total one, over the reference momentum: 1/β + PT without a potential. */
export function longitudinalMomentum(energy: Series, px: Series, py: Series, beta: number): Series {
  return energy
    .squared()
    .plus(1 - 1 / beta ** 2)
    .minus(px.squared())
    .minus(py.squared())
    .sqrt();
}
