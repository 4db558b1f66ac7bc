import type { Element, Quantity, Setting } from "../../model/entities";
import type { Scope } from "../../model/scope";
import type { Site } from "../../model/site";
import type { LayoutNode } from "../../model/layout/layout";

export const MISALIGNMENTS = ["dx", "dy", "ds", "dtheta", "dphi", "dpsi"];

export interface Misalignment {
  name: string;
  site: Site;
  values: [attribute: string, value: Quantity][];
}

/** A permanent misalignment belongs to the placement: it is what the element had when it was placed. */
export function misalignmentOf({ model }: Scope, { element, placement }: LayoutNode): Misalignment | undefined {
  if (element.facts?.name === "translation") return undefined;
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
  const values = new Map(settings.map(({ attribute, value }) => [attribute, value as Quantity]));
  return { name: element.name, site: placement.site, values: [...values] };
}
