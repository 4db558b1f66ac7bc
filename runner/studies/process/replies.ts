// What MAD-X's reply to a study's statements means for the study.
import { describeMiss, matchesIn, messagesIn, type Reply } from "../../madx";
import type { StudyContext } from "../context";
import type { At } from "../format/studyFile";

/** Warnings after which MAD-X goes on without a statement that the study relies on. */
const SKIPPED =
  /skipped|not recognised|illegal expression|redefine constant|not active|no active sequence|illegal range/i;

/** Warnings of things that no study uses: an estimate of the closest tune approach, and a batch that lost all its particles. */
const IRRELEVANT = /Dqmin estimate|Particle Number equals zero/;

const MOST_NAMED_TARGETS = 3;

/** Throws if MAD-X failed at a statement or skipped one, and passes its other warnings on. */
export function checkReply(reply: Reply, at: At, { file, warn }: StudyContext): void {
  const skipped = reply.messages.find(({ text }) => SKIPPED.test(text))?.text;
  if (skipped?.includes("active")) throw file.error(at, 'no sequence is in use: add a USE to the job or to "setup".');
  if (skipped) throw file.error(at, `MAD-X skipped a statement: ${skipped}`);
  const failed = errorIn(reply);
  if (failed) throw file.failure(at, failed);
  for (const { severity, text } of reply.messages)
    if (severity === "warning" && !IRRELEVANT.test(text)) warn(`MAD-X: ${text}`);
}

/** For statements that are no part's, such as the set-up. */
export function checkOwnReply(reply: Reply, at: At, context: StudyContext): void {
  checkReply(reply, at, context);
  const missed = describeMissedTargets(reply);
  if (missed) context.warn(`In "${at[0] ?? "job"}": ${missed}`);
}

/** A job may go on after an error, as it does in plain MAD-X. */
export function checkJobReply(reply: Reply, { warn }: StudyContext): void {
  const failed = errorIn(reply);
  if (failed) warn(`The job itself had an error: ${failed}`);
  const missed = describeMissedTargets(reply);
  if (missed) warn(`In the job: ${missed}`);
}

export function describeMissedTargets({ output }: Reply): string | undefined {
  const missed = matchesIn(output).flatMap((match) => match.missed);
  if (!missed.length) return undefined;
  const named = missed.slice(0, MOST_NAMED_TARGETS).map((miss) => describeMiss(miss));
  const more = missed.length > named.length ? `; and ${missed.length - named.length} more` : "";
  return `MATCH missed its targets: ${named.join("; ")}${more}.`;
}

/** A TWISS may fail on the way of a MATCH that ends well. */
function errorIn({ output, messages }: Reply): string | undefined {
  const endOfMatch = output.lastIndexOf("END MATCH SUMMARY");
  const late = endOfMatch < 0 ? messages : messagesIn(output.slice(endOfMatch));
  const first = late.findIndex(({ severity }) => severity !== "warning");
  if (first < 0) return undefined;
  // The error says only that something failed; the warning before it says why.
  const reason = late[first - 1]?.text;
  return `${late[first]!.text}${reason ? ` (${reason})` : ""}.`;
}
