import type { Site, Unknown } from "../../model";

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
}

export function approximate(topic: string, text: string, site: Site | undefined): Caveat {
  return { level: "approximate", topic, text, site };
}

export function unknown(topic: string, text: string, site: Site | undefined): Caveat {
  return { level: "unknown", topic, text, site };
}

export function notKnown(what: string, { cause, reason, site }: Unknown, level: Caveat["level"] = "unknown"): Caveat {
  return { level, topic: `${level} by ${cause}`, text: `${what} is not known, because ${reason}`, site };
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
