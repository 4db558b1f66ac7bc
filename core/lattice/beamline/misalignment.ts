import type { Element, LayoutNode, Quantity, Scope, Setting, Site } from "../../model";
import type { Misalignment } from "../../optics";

export const MISALIGNMENTS = ["dx", "dy", "ds", "dtheta", "dphi", "dpsi"];

export interface PermanentMisalignment {
  name: string;
  site: Site;
  values: [attribute: keyof Misalignment, value: Quantity][];
}

/**
 * A permanent misalignment is what the element had when a SEQUENCE placed it; in a line, or by INSTALL, it has none.
 * MAD-X takes the offsets of a TRANSLATION for one too.
 */
export function misalignmentOf(
  { model }: Scope,
  { element, placement }: LayoutNode,
): PermanentMisalignment | undefined {
  const settings: Setting[] = [];
  let limit = placement.site.step;
  for (let owner: Element | undefined = element; owner; owner = owner.parent) {
    const own = model.settingsOf(owner);
    for (let index = own.length - 1; index >= 0; index--) {
      const setting = own[index]!;
      if (setting.attribute[0] === "d" && setting.site.step <= limit && MISALIGNMENTS.includes(setting.attribute))
        settings.unshift(setting);
    }
    limit = Math.min(limit, owner.step);
  }
  settings.push(...(placement.misalignment ?? []));
  if (!settings.length) return undefined;
  const { statement } = placement.site;
  if (statement.kind !== "command" || (statement.label ?? statement.head).key !== element.key) return undefined;
  const values = new Map(settings.map(({ attribute, value }) => [attribute as keyof Misalignment, value as Quantity]));
  if ([...values.values()].every((value) => value === 0)) return undefined;
  return { name: element.name, site: placement.site, values: [...values] };
}
