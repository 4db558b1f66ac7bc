import type { RunProblem } from "./job";

export type Verdict = "succeeded" | "failed" | "stopped" | "timedOut";

const OPENINGS: Record<Verdict, string> = {
  succeeded: "Finished in",
  failed: "Failed after",
  stopped: "Stopped after",
  timedOut: "Timed out after",
};

export function describeDuration(seconds: number): string {
  if (seconds < 60) return `${seconds.toFixed(seconds < 10 ? 1 : 0)} s`;
  const minutes = Math.floor(seconds / 60);
  return minutes < 60
    ? `${minutes} min ${Math.floor(seconds % 60)} s`
    : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** Whether a MATCH has ended away from its targets. That alone does not make a run fail. */
export function hasMissedTargets(run: { problems: RunProblem[] }): boolean {
  return run.problems.some(({ code }) => code === "missed-target");
}

/** Such as "Failed after 2.1 s, with 1 error and 3 warnings". */
export function describeVerdict(run: { verdict: Verdict; seconds: number; problems: RunProblem[] }): string {
  const warnings = run.problems.filter(({ severity }) => severity === "warning").length;
  const counts = Object.entries({ error: run.problems.length - warnings, warning: warnings }).flatMap(
    ([noun, count]) => (count ? `${count} ${noun}${count > 1 ? "s" : ""}` : []),
  );
  const missed = run.verdict === "succeeded" && hasMissedTargets(run) ? "Targets missed. " : "";
  return `${missed}${OPENINGS[run.verdict]} ${describeDuration(run.seconds)}${counts.length ? `, with ${counts.join(" and ")}` : ""}`;
}
