import type { Steps } from "../interpreter/machine";
import type { Model } from "../interpreter/model";
import type { RuleLevel } from "../project/config";
import type { Finding } from "./finding";

export function* checkInSteps(model: Model, levels: Readonly<Record<string, RuleLevel>> = {}): Steps<Finding[]> {
  yield;
  void [model, levels];
  return [];
}
