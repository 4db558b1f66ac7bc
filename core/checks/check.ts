import { RULE_LEVELS, type RuleLevel } from "../project";
import type { Model, Steps } from "../model";
import { Collector } from "./collector";
import type { Finding } from "./finding";
import { rules } from "./rules.generated";
import { isSuppressed } from "./suppression";

/** The findings of a job, in the order of its files and then of the text. */
export function* checkInSteps(model: Model, levels: Readonly<Record<string, RuleLevel>> = {}): Steps<Finding[]> {
  const collector = new Collector(model);
  for (const rule of rules) {
    rule.check(collector.contextFor(rule));
    yield;
  }
  const order = [...model.files.keys()];
  return collector
    .findings((finding) => levels[finding.code] !== "off" && !isSuppressed(finding))
    .map((finding) => {
      const level = RULE_LEVELS.find((each) => each === levels[finding.code]);
      return level && level !== "off" ? { ...finding, severity: level } : finding;
    })
    .sort(({ place: a }, { place: b }) => order.indexOf(a.file.path) - order.indexOf(b.file.path) || a.start - b.start);
}
