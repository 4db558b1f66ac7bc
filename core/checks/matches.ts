import { matchBlocksIn, Model, type MatchBlock } from "../model";

const byModel = new WeakMap<Model, MatchBlock[]>();

export function matchesOf(model: Model): readonly MatchBlock[] {
  if (!byModel.has(model)) byModel.set(model, matchBlocksIn(model, model.commands));
  return byModel.get(model)!;
}
