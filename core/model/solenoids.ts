import { Formula, type Element } from "./entities";
import type { Interpreter } from "./interpreter";
import { Unknown, type Value } from "./value";

/** On defining a solenoid, MAD-X derives its missing strength or length. What it stores replaces a `:=` expression. */
export function completeSolenoid(interpreter: Interpreter, element: Element, length: Value): void {
  const { scope, site } = interpreter;
  const [ks, ksi, lrad] = ["ks", "ksi", "lrad"].map((attribute) => scope.stored(element, attribute)) as [
    Value,
    Value,
    Value,
  ];
  const store = (attribute: string, value: Value): void => {
    const old = scope.setting(element, attribute);
    if (old?.value instanceof Formula && old.argument)
      interpreter.reportAt("frozen-solenoid", old.site, old.argument, { formula: old.value, element, value });
    if ((old?.value ?? 0) !== value)
      interpreter.updateElement(element, [{ attribute, value, site, argument: undefined }]);
  };
  const isThick = typeof length === "number" && length > 0;
  if (isThick && (ks !== 0 || ksi === 0)) return store("ks", ks);
  if (length === 0 && ksi === 0) return;
  if (typeof length !== "number" || typeof ks !== "number" || typeof ksi !== "number" || typeof lrad !== "number") {
    return store("ks", [length, ks, ksi, lrad].find((value) => value instanceof Unknown)!.withLikely(undefined));
  }
  if (isThick) store("ks", ksi / length);
  else if (lrad > 0 && Math.abs(ks * lrad - ksi) > (ks === 0 ? 0 : 1e-10)) store("ks", ksi / lrad);
  else if (lrad === 0 && ks !== 0) store("lrad", ksi / ks);
}
