import type { Misalignment } from "../../optics";
import type { Element, Placement, Quantity, Setting } from "../entities";
import type { Scope } from "../scope";

export const MISALIGNMENTS = ["dx", "dy", "ds", "dtheta", "dphi", "dpsi"];
/** With `slice_straight`, MAD-X counts an element as misaligned even if all its offsets are zero. */
export const MISALIGNING = [...MISALIGNMENTS, "slice_straight"];

export type PermanentMisalignment = readonly (readonly [attribute: keyof Misalignment, value: Quantity])[];

/**
 * A permanent misalignment is what the element had when a SEQUENCE placed it; in a line, or by INSTALL, it has none.
 * MAD-X takes the offsets of a TRANSLATION for one too.
 */
export function misalignmentOf(
  { model }: Scope,
  element: Element,
  placement: Placement,
): PermanentMisalignment | undefined {
  if (placement.keptMisalignment) return placement.keptMisalignment.values;
  const settings: Setting[] = [];
  let limit = placement.site.step;
  for (let owner: Element | undefined = element; owner; owner = owner.parent) {
    const own = model.settingsOf(owner);
    for (let index = own.length - 1; index >= 0; index--) {
      const setting = own[index]!;
      const initial = setting.attribute[0];
      if ((initial === "d" || initial === "s") && setting.site.step <= limit && MISALIGNING.includes(setting.attribute))
        settings.unshift(setting);
    }
    limit = Math.min(limit, owner.step);
  }
  settings.push(...(placement.misalignment ?? []));
  if (!settings.length) return undefined;
  const { statement } = placement.site;
  if (statement.kind !== "command" || (statement.label ?? statement.head).key !== element.key) return undefined;
  const values = [...new Map(settings.map(({ attribute, value }) => [attribute, value as Quantity]))];
  if (values.every(([, value]) => value === 0)) return undefined;
  return values.filter((each): each is [keyof Misalignment, Quantity] => MISALIGNMENTS.includes(each[0]));
}
