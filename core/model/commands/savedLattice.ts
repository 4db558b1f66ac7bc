// A file that the job has SAVEd, and CALLs again: it brings back what held at the SAVE, with rounded numbers.
import { dependenciesIn } from "../dependencies";
import { listSetting, type CommandRun, type Element, type Placement, type Sequence, type Setting } from "../entities";
import type { Interpreter } from "../interpreter";
import { placedElement } from "../layout/positions";
import { picksRows, selectionsInForce } from "../layout/selection";
import { formatAt, rounded, type NumberFormat } from "../numberFormat";
import { defineSequence } from "../sequences";
import { Unknown } from "../value";

const OTHER_FORMS = ["bare", "mad8", "noexpr", "newname", "csave"];

/** Returns false, and changes nothing, if we cannot tell what the file holds. */
export function callSavedLattice(interpreter: Interpreter, save: CommandRun): boolean {
  const { scope, model, site } = interpreter;
  const then = scope.at(save.site.step);
  const [format, selections] = [formatAt(then), selectionsInForce(then, "save")];
  const isPlain = save.name === "save" && !OTHER_FORMS.some((name) => save.settings.get(name)?.value);
  const isCertain = !save.site.uncertainty && !site.uncertainty && !scope.incomplete;
  if (!isPlain || !isCertain || format instanceof Unknown || selections instanceof Unknown) return false;
  if (selections.some(picksRows)) return false;
  const keys = save.settings.has("sequence") ? listSetting(save, "sequence") : model.sequences.keys();
  const sequences = keys.flatMap((key) => then.sequence(key) ?? []);
  if (sequences.some(({ unknown, placements }) => unknown ?? placements.some((each) => each.isSequence))) return false;
  // SAVE does not write the misalignment that belongs to a place and not to its element.
  if (sequences.some(({ placements }) => placements.some((each) => each.misalignment ?? each.keptMisalignment?.values)))
    return false;
  if (save.settings.get("beam")?.value && keys.some((key) => scope.beam(key).site !== then.beam(key).site))
    return false;

  const elements = new Set<Element>();
  const isSaved = (placement: Placement): boolean =>
    placedElement(then, placement)?.facts?.name !== "drift" && !placement.key.includes("_p_");
  for (const placement of sequences.flatMap(({ placements }) => placements.filter(isSaved)))
    for (let each = placedElement(then, placement); each?.site; each = each.parent) elements.add(each);
  const isChanged = (element: Element): boolean =>
    scope.element(element.key) !== then.element(element.key) ||
    model.settingsOf(element).some((setting) => setting.site.step > then.step);
  if ([...elements].some(isChanged)) return false;

  const quantities = [
    ...sequences.flatMap(({ length, placements }) => [length, ...placements.map(({ at }) => at)]),
    ...[...elements].flatMap((element) => model.settingsOf(element).map(({ value }) => value)),
  ];
  for (const key of save.settings.has("sequence") ? dependenciesIn(then, quantities) : model.variables.keys()) {
    const variable = then.variable(key);
    if (!variable?.site || variable.constant) continue;
    const value = asWritten(variable.value, format);
    if (value !== scope.variable(key)?.value) interpreter.setVariable({ text: variable.name, key }, "command", value);
  }
  for (const element of elements) roundAttributes(interpreter, element, format);
  for (const sequence of sequences) restore(interpreter, sequence, sequence.placements.filter(isSaved), format);
  return true;
}

function roundAttributes(interpreter: Interpreter, element: Element, format: NumberFormat): void {
  const { scope, model, site } = interpreter;
  const changes = new Map<string, Setting>();
  // A class comes after its members, which have rounded what they inherit.
  for (let owner: Element | undefined = element; owner; owner = owner.parent) {
    for (const { attribute } of model.settingsOf(owner)) {
      const old = scope.setting(element, attribute)?.value ?? 0;
      const value = asWritten(old, format);
      if (value !== old) changes.set(attribute, { attribute, value, site, argument: undefined });
    }
  }
  if (changes.size) interpreter.updateElement(element, [...changes.values()]);
}

function restore(interpreter: Interpreter, saved: Sequence, placements: Placement[], format: NumberFormat): void {
  const isLens = ({ key, slicedAt }: Placement): boolean =>
    slicedAt !== undefined &&
    /^(?:multipole|dipedge|marker|solenoid)$/.test(interpreter.scope.element(key)?.facts?.name ?? "");
  defineSequence(
    interpreter,
    { text: saved.name, key: saved.key },
    {
      toCentre: saved.toCentre,
      refpos: saved.refpos,
      unknown: undefined,
      length: asWritten(saved.length, format),
      // MAKETHIN gives the position of a lens as an expression, which SAVE does not round.
      placements: placements.map((each) => (isLens(each) ? each : { ...each, at: asWritten(each.at, format) })),
    },
    saved.site,
  );
  interpreter.state.currentSequence = saved.key;
}

/** The same object if rounding changes nothing. */
function asWritten<T extends Setting["value"]>(value: T, format: NumberFormat): T {
  if (typeof value === "number") return rounded(value, format) as T;
  if (!Array.isArray(value)) return value;
  const items = value.map((item: Setting["value"]) => asWritten(item, format));
  return items.every((item, index) => item === value[index]) ? value : (items as unknown as T);
}
