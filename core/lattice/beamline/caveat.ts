import { Estimate, type Basis, type Site, type Unknown, type Value } from "../../model";

/** Why MAD-X's result may differ from ours. */
export interface Caveat {
  /**
   * With `approximate` there are still numbers to show; with `unknown` there are none.
   * A `note` is about an older release of MAD-X, and leaves the result exact.
   */
  level: "note" | "approximate" | "unknown";
  /** Caveats of one topic are folded into one. */
  topic: string;
  /** A clause in lower case, without a full stop. */
  text: string;
  site: Site | undefined;
  /** It only says that a number comes from the last run. */
  isFromLastRun?: boolean;
  /** The value that it is about. */
  of?: Unknown | Basis;
}

export function approximate(topic: string, text: string, site: Site | undefined): Caveat {
  return { level: "approximate", topic, text, site };
}

export function unknown(topic: string, text: string, site: Site | undefined): Caveat {
  return { level: "unknown", topic, text, site };
}

export function notKnown(what: string, of: Unknown, level: Caveat["level"] = "unknown"): Caveat {
  const { cause, reason, site } = of;
  return { level, topic: `${level} by ${cause}`, text: `${what} is not known, because ${reason}`, site, of };
}

export function notExact(what: string, of: Basis): Caveat {
  const { grade, cause, reason, site } = of;
  const isFromLastRun = grade === "last-run";
  const text = `${what} is ${isFromLastRun ? "from the last run" : "approximate"}, because ${reason}`;
  return { level: "approximate", topic: `${grade} value by ${cause}`, text, site, isFromLastRun, of };
}

/** The number to go on with. If it is not exact, a caveat says so; if it is unknown, it is `otherwise`. */
export function numberFor(what: string, value: Value, caveats: Caveat[], otherwise = 0): number {
  if (typeof value === "number") return value;
  caveats.push(value instanceof Estimate ? notExact(what, value) : notKnown(what, value));
  return value instanceof Estimate ? value.likely : otherwise;
}

/** The first of each topic, with a count of the others; the worst come first. */
export function folded(caveats: Iterable<Caveat>): Caveat[] {
  const byTopic = new Map<string, { first: Caveat; texts: Set<string> }>();
  for (const caveat of caveats) {
    if (!byTopic.has(caveat.topic)) byTopic.set(caveat.topic, { first: caveat, texts: new Set() });
    byTopic.get(caveat.topic)!.texts.add(caveat.text);
  }
  return [...byTopic.values()]
    .map(({ first, texts }) =>
      texts.size > 1 ? { ...first, text: `${first.text} (and ${texts.size - 1} more like it)` } : first,
    )
    .sort((a, b) => Number(b.level === "unknown") - Number(a.level === "unknown"));
}
