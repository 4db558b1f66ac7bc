import { inStretches, type BeamlineMaps, type Pausable } from "./beamlineMaps";
import { elementMap, tiltOfCentre } from "./elements/elementMap";
import { COUPLING, FUNCTIONS, ORBIT, type OpticsColumn } from "./input/twissInput";
import { isZero, ZERO, type Block } from "./maps/blocks";
import { transform } from "./maps/matrix";
import { roll } from "./maps/taylorMap";
import { Tracker, type ElementMap, type Timing } from "./maps/tracker";
import { OpticsState } from "./opticsState";

export const OPTICS_COLUMNS = [...FUNCTIONS, ...ORBIT, ...COUPLING] as const;

/** The orbit and the optics at many places. `share` and `flips` are those of OpticsState. */
export type OpticsColumns = Record<OpticsColumn | "share" | "flips", Float64Array>;

/** All in one buffer. */
export function newColumns<Name extends string>(names: readonly Name[], count: number): Record<Name, Float64Array> {
  const buffer = new Float64Array(names.length * count);
  const columns = names.map((name, index) => [name, buffer.subarray(index * count, (index + 1) * count)]);
  // The copy has a fixed shape, so V8 reads its fields faster.
  return { ...Object.fromEntries(columns) } as Record<Name, Float64Array>;
}

export function newOpticsColumns(count: number): OpticsColumns {
  return newColumns([...OPTICS_COLUMNS, "share", "flips"], count);
}

/** The orbit and the optics at one place, which can be moved along the beam. */
export class OpticsPoint {
  readonly tracker: Tracker;

  constructor(
    timing: Timing,
    readonly state = new OpticsState(),
    orbit?: ArrayLike<number>,
  ) {
    this.tracker = new Tracker(timing, orbit);
  }

  pass(map: ElementMap | undefined, isThick: boolean): void {
    if (!map) return;
    this.tracker.restart();
    map(this.tracker);
    this.state.pass(this.tracker.matrix, isThick);
  }

  writeTo(columns: OpticsColumns, row: number): void {
    const { state } = this;
    const { orbit } = this.tracker;
    columns.betx[row] = state.betx;
    columns.alfx[row] = state.alfx;
    columns.mux[row] = state.mux;
    columns.bety[row] = state.bety;
    columns.alfy[row] = state.alfy;
    columns.muy[row] = state.muy;
    columns.dx[row] = state.dx;
    columns.dpx[row] = state.dpx;
    columns.dy[row] = state.dy;
    columns.dpy[row] = state.dpy;
    columns.x[row] = orbit[0]!;
    columns.px[row] = orbit[1]!;
    columns.y[row] = orbit[2]!;
    columns.py[row] = orbit[3]!;
    columns.t[row] = orbit[4]!;
    columns.pt[row] = orbit[5]!;
    columns.r11[row] = state.coupling[0];
    columns.r12[row] = state.coupling[1];
    columns.r21[row] = state.coupling[2];
    columns.r22[row] = state.coupling[3];
    columns.share[row] = state.share;
    columns.flips[row] = state.flips;
  }

  readFrom(columns: OpticsColumns, row: number): void {
    const { state, tracker } = this;
    for (const name of FUNCTIONS) state[name] = columns[name][row]!;
    ORBIT.forEach((name, at) => (tracker.orbit[at] = columns[name][row]!));
    const coupling: Block = [columns.r11[row]!, columns.r12[row]!, columns.r21[row]!, columns.r22[row]!];
    state.coupling = isZero(coupling) ? ZERO : coupling;
    state.share = columns.share[row]!;
    state.flips = columns.flips[row]!;
  }
}

/** The orbit and the optics along a beamline. */
export class BeamlineOptics {
  /** One row. */
  readonly start = newOpticsColumns(1);
  readonly exits: OpticsColumns;

  private constructor(
    readonly maps: BeamlineMaps,
    readonly timing: Timing,
  ) {
    this.exits = newOpticsColumns(maps.rows.length);
  }

  /** Moves `point` from the start to the end. */
  static *from(point: OpticsPoint, maps: BeamlineMaps): Pausable<BeamlineOptics> {
    const optics = new BeamlineOptics(maps, point.tracker.timing);
    const { rows, elements } = maps;
    point.writeTo(optics.start, 0);
    yield* inStretches(rows.length, (from, to) => {
      for (let row = from; row < to; row++) {
        const { entrance, body, exit } = rows[row]!;
        point.pass(entrance, false);
        point.pass(body, !entrance && elements[row]!.length > 0);
        point.pass(exit, false);
        point.writeTo(optics.exits, row);
      }
    });
    return optics;
  }

  /** Puts `point` at the entrance of a row, in the element's own axes if it is misaligned. */
  enter(point: OpticsPoint, row: number): void {
    if (row === 0) point.readFrom(this.start, 0);
    else point.readFrom(this.exits, row - 1);
    point.pass(this.maps.rows[row]!.entrance, false);
  }

  /** Puts `point` inside an element, `depth` metres behind its entrance. */
  moveInside(point: OpticsPoint, row: number, depth: number): void {
    this.enter(point, row);
    point.pass(elementMap(this.maps.elements[row]!, this.maps.settings, depth), depth > 0);
  }

  *centres(): Pausable<OpticsColumns> {
    const { elements } = this.maps;
    const [point, columns] = [new OpticsPoint(this.timing), newOpticsColumns(elements.length)];
    yield* inStretches(elements.length, (from, to) => {
      for (let row = from; row < to; row++) {
        this.moveInside(point, row, elements[row]!.length / 2);
        const tilt = tiltOfCentre(elements[row]!, this.maps.settings);
        if (tilt !== 0) transform(roll(tilt).matrix, point.tracker.orbit);
        point.writeTo(columns, row);
      }
    });
    return columns;
  }
}

/** As a direction in all six coordinates. */
export function dispersionAt({ dx, dpx, dy, dpy }: OpticsColumns, row: number): Float64Array {
  return Float64Array.of(dx[row]!, dpx[row]!, dy[row]!, dpy[row]!, 0, 1);
}
