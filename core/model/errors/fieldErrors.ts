// EFCOMP: from its attributes and a magnet's strength to absolute, integrated errors.
import type { CommandRun, Quantity } from "../entities";
import type { Interpreter } from "../interpreter";
import type { LayoutNode } from "../layout/layout";
import { calculate, Unknown, type Value } from "../value";
import { FIELD_ERRORS } from "./errors";

const STRENGTHS = new Map([
  ["quadrupole", "k1"],
  ["sextupole", "k2"],
  ["octupole", "k3"],
]);

interface Reference {
  integrated: Value;
  /** What the polynomials of HYSTER take. */
  strength: Value;
}

/** It computes the attributes in MAD-X's order, since they may draw random numbers. */
export function fieldErrorsFor(interpreter: Interpreter, run: CommandRun, node: LayoutNode): (Value | undefined)[] {
  const { scope } = interpreter;
  const [order, radius, hyster] = ["order", "radius", "hyster", "rfm_freq", "rfm_harmon", "rfm_lag"].map((name) =>
    scope.commandNumber(run, name),
  ) as [Value, Value, Value];
  const lists = ["hcoeffn", "hcoeffs", "dkn", "dks", "dknr", "dksr", "dpn", "dps"].map((name) => {
    const value = run.settings.get(name)?.value ?? [];
    if (value instanceof Unknown) return new Array<Value>(FIELD_ERRORS.length / 2).fill(value.withLikely(undefined));
    return ([value].flat() as Quantity[]).map((item) => scope.resolve(item));
  });
  const errors: (Value | undefined)[] = [];
  const isRelative = lists[4]!.length + lists[5]!.length > 0;
  const reference = isRelative ? referenceOf(interpreter, node, order, radius) : undefined;
  const adds = interpreter.state.addsErrors === true;
  for (const skew of [0, 1]) {
    lists[2 + skew]!.forEach((value, component) => (errors[2 * component + skew] = value));
    lists[4 + skew]!.forEach((relative, component) => {
      const coefficients = lists[skew]!.slice(4 * component, 4 * component + 4);
      const memory = hyster === 0 ? 0 : calculate(hysteresis, hyster, reference!.strength, ...coefficients);
      const value = calculate(
        (share, extra, integrated, n, r) => (share + extra) * integrated * scale(component, Math.trunc(n), Math.abs(r)),
        relative,
        memory,
        relative === 0 && memory === 0 ? 0 : reference!.integrated,
        order,
        radius,
      );
      const absolute = adds ? (errors[2 * component + skew] ?? 0) : 0;
      errors[2 * component + skew] = calculate((a, b) => a + b, absolute, value);
    });
  }
  return errors.slice(0, FIELD_ERRORS.length);
}

function hysteresis(hyster: number, strength: number, ...coefficients: number[]): number {
  return Math.trunc(hyster) === 1 ? coefficients.reduceRight((sum, each) => sum * Math.abs(strength) + each, 0) : 0;
}

/** At the radius, the error's field is that share of the main field. */
function scale(component: number, order: number, radius: number): number {
  return radius ** (order - component) * (factorial(component) / factorial(order));
}

/** MAD-X's is −1 for a negative number, which the default ORDER is. */
function factorial(n: number): number {
  if (n < 0) return -1;
  return n > 1 && n < 200 ? n * factorial(n - 1) : 1;
}

/** Only in a multipole does ORDER choose the main field. A negative RADIUS takes it from KSL. */
function referenceOf(
  interpreter: Interpreter,
  { element, length }: LayoutNode,
  order: Value,
  radius: Value,
): Reference {
  const { scope, site } = interpreter;
  const type = element.facts?.name ?? "";
  const read = (attribute: string): Value => {
    interpreter.noteFrozen(scope.setting(element, attribute));
    return scope.stored(element, attribute);
  };
  if (type === "multipole") {
    if (typeof order !== "number" || typeof radius !== "number") {
      const unknown = (order instanceof Unknown ? order : (radius as Unknown)).withLikely(undefined);
      return { integrated: unknown, strength: unknown };
    }
    if (order < 0 || radius === 0) return { integrated: 0, strength: 0 };
    const attribute = radius > 0 ? "knl" : "ksl";
    interpreter.noteFrozen(scope.setting(element, attribute));
    const integrated =
      scope.array(element, attribute)[Math.trunc(order)] ??
      new Unknown("mistake", `EFCOMP refers to an order that the ${attribute} of ${element.name} does not have`, site);
    return { integrated, strength: integrated };
  }
  let strength: Value = STRENGTHS.has(type) ? read(STRENGTHS.get(type)!) : 0;
  if (type === "sbend" || type === "rbend")
    strength = calculate((k0, angle) => k0 || angle / length, read("k0"), read("angle"));
  return { integrated: calculate((value) => value * length, strength), strength };
}
