import { textSetting, type CommandRun, type Placement, type Sequence } from "../entities";
import type { Interpreter } from "../interpreter";
import { markerPlacement } from "../layout/layout";
import { Positions } from "../layout/positions";
import { defineSequence } from "../sequences";
import { Unknown } from "../value";
import type { Handler } from "./dispatch";
import { needSequence } from "./use";

type Contents = Pick<Sequence, "length" | "placements">;

export const extractCommands: Record<string, Handler> = {
  extract: (interpreter, run) => {
    const source = needSequence(interpreter, run);
    const text = textSetting(run, "newname") ?? `${textSetting(run, "sequence")}_1`;
    const key = text.toLowerCase();
    const part = source && !run.site.uncertainty ? partOf(interpreter, run, source, key) : undefined;
    const unknown = part ? undefined : new Unknown("run", "EXTRACT creates the sequence", run.site);
    defineSequence(
      interpreter,
      { text, key },
      {
        ...(part ?? { length: unknown!, placements: source?.placements ?? [] }),
        toCentre: source?.toCentre ?? 0,
        refpos: textSetting(run, "refpos"),
        unknown,
      },
    );
  },
};

/** Undefined where we cannot follow. The positions become numbers. */
function partOf({ scope, site }: Interpreter, run: CommandRun, source: Sequence, key: string): Contents | undefined {
  if (source.unknown ?? scope.staleSince(source.step)) return undefined;
  const { placements } = source;
  const [first, last] = ["from", "to"].map((end) =>
    placements.findIndex((each) => each.key === textSetting(run, end) && each.occurrence === 1),
  ) as [number, number];
  if (first < 0 || last <= first || placements[last]!.key.includes("$")) return undefined;
  const positions = new Positions(scope);
  const members = placements.slice(first, last + 1).filter((each, index) => index === 0 || !each.key.includes("$"));
  if (positions.length(members[0]!) !== 0 || positions.length(members.at(-1)!) !== 0) return undefined;
  const start = positions.centre(source, members[0]!);
  const moved = members.map((each): Placement => {
    const at = positions.centre(source, each) - source.toCentre * positions.length(each) - start;
    return { ...each, at, from: undefined, misalignment: undefined };
  });
  if (positions.unknown ?? positions.estimate) return undefined;
  const length = moved.at(-1)!.at;
  return {
    length,
    placements: [markerPlacement(`${key}$start`, site, 0), ...moved, markerPlacement(`${key}$end`, site, length)],
  };
}
