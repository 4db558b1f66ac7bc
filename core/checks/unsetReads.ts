import type { Incident } from "../model";

const MANY = 4;

/**
 * Many unset names in one command, or in the same attribute of many elements, have one cause:
 * a file of initial conditions or of apertures that was not called, or was called too late.
 */
export function sharedCauses(reads: readonly Incident<"unset-read">[]): Map<object, string> {
  const groups = new Map<string, object[]>();
  for (const read of reads) {
    const { statement, step } = read.site;
    if (statement.kind !== "command") continue;
    const attribute = statement.arguments.findLast(({ start }) => start <= read.span.start)?.name?.key;
    const cause = statement.label ? `attribute ${attribute}` : `command ${step}`;
    if (groups.get(cause)?.push(read) === undefined) groups.set(cause, [read]);
  }
  return new Map(
    [...groups].flatMap(([cause, group]) => (group.length >= MANY ? group.map((read) => [read, cause] as const) : [])),
  );
}
