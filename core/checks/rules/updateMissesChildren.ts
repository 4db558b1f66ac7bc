import type { Element, Setting } from "../../model";
import type { Rule } from "../rule";
import { quoted } from "../wording";

export const rule: Rule = {
  code: "update-misses-children",
  severity: "warning",
  explanation:
    "A class is updated after the elements in the machine were defined from it. They copied its attributes then, so the update does not change them. With `option, update_from_parent`, an update written with a comma also changes the direct children of the class.",
  bad: "mq: quadrupole, l=1;\nq1: mq;\ncell: line=(q1);\nmq, k1=0.1;\nbeam;\nuse, sequence=cell;\n",
  good: "mq: quadrupole, l=1, k1=0.1;\nq1: mq;\ncell: line=(q1);\nbeam;\nuse, sequence=cell;\n",
  check(context) {
    const { model, scope } = context;
    const layout = model.uses.at(-1)?.layout;
    if (!layout || layout.unknown || model.incompleteFrom) return;
    const parents = new Map<Element, Element>();
    for (const { element } of layout.nodes) if (element.parent) parents.set(element.parent, element);
    for (const [parent, child] of parents) {
      const settings = model.settingsOf(parent);
      if (!parent.site || (settings.at(-1)?.site.step ?? 0) <= child.step) continue;
      if (model.uses.some((use) => use.layout.has(parent.key))) continue;
      const isLost = ({ attribute, site }: Setting): boolean =>
        site.step > child.step && !site.uncertainty && (scope.setting(child, attribute)?.site.step ?? -1) < child.step;
      const lost = settings.find(isLost);
      if (!lost) continue;
      const message = `${quoted(child.name)} was defined from ${quoted(parent.name)} before this, and keeps its old ${quoted(lost.attribute)}. ${quoted(parent.name)} itself is not in the machine.`;
      context.report(
        { site: lost.site, span: lost.argument ?? lost.site.statement },
        { message, cause: "", related: [[child.site, `${child.name} is defined here`]] },
      );
    }
  },
};
