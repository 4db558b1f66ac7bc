import type { JSX } from "preact";
import type { Status } from "../../core/tableView";
import { Link, Notice } from "../shared/controls";
import { useAnswer, useSettled } from "../shared/hooks";
import { host, usePageContext, useView } from "./connection";
import { Viewer } from "./Viewer";
import { counted } from "../../core/numerics";

function Progress({ fraction }: { fraction: number }): JSX.Element {
  const percent = Math.round(100 * fraction);
  return (
    <div class="reading" role="progressbar" aria-valuenow={percent} style={{ "--done": `${percent}%` }}>
      Reading… {percent}% <Link onClick={() => void host.cancel()}>Cancel</Link>
    </div>
  );
}

function ReadingProblems({
  status: { error, problems, version, isCancelled },
  canOpen,
}: {
  status: Status;
  canOpen: boolean;
}): JSX.Element {
  return (
    <>
      {error && (
        <Notice severity="error">
          {error} {version > 0 && "The rows below are from the previous version of the file. "}
          <Link onClick={() => void host.reload()}>Try again</Link> ·{" "}
          <Link onClick={() => void host.openAsText()}>Open as text</Link>
        </Notice>
      )}
      {problems.length > 0 && (
        <Notice severity="warning">
          {problems.length > 3 && <div>{counted(problems.length, "problem")}; only the valid rows are shown.</div>}
          {problems.map(({ line, message }, index) => (
            <div>
              {canOpen ? <Link onClick={() => void host.openAsText(line)}>Line {line}</Link> : `Line ${line}`}:{" "}
              {message}.{" "}
              {isCancelled && index === problems.length - 1 && (
                <Link onClick={() => void host.reload()}>Read it all</Link>
              )}
            </div>
          ))}
        </Notice>
      )}
    </>
  );
}

export function TablePage(): JSX.Element | null {
  const context = usePageContext();
  const [view, change] = useView();
  const version = context?.status.version;
  const { value: summary, error } = useAnswer(
    () => (version ? host.summary(view.derived) : undefined),
    [version, view.derived],
  );
  // A quick reading should not make the page jump.
  const slow = useSettled(context?.status.progress !== undefined, 400);
  if (!context) return null;
  const { status, note } = context;
  return (
    <>
      {note && <Notice severity="info">{note}</Notice>}
      <ReadingProblems status={{ ...status, error: status.error ?? error }} canOpen={!context.sides} />
      {summary && <Viewer context={context} summary={summary} view={view} change={change} />}
      {slow && status.progress !== undefined && <Progress fraction={status.progress} />}
    </>
  );
}
