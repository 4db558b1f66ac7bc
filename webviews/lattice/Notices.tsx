import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { MadxVerdict } from "../../protocol";
import { Link, Notice } from "../shared/controls";
import { host } from "./connection";
import type { Loaded } from "./useLattice";

interface Props {
  loaded: Loaded;
  isRunning: boolean;
  onMoment: (moment: number) => void;
}

/** What the user must know before trusting the numbers. */
export function Notices({ loaded, isRunning, onMoment }: Props): JSX.Element {
  const { accuracy, instability, isStale, madx } = loaded;
  if (madx?.isFromLastRun) return <LastRunNotice reason={loaded.reasons[0]?.text} />;
  if (madx) return <MadxNotice verdict={madx} />;
  const stale = isStale && " The grey curves are the last good ones.";
  return (
    <>
      {accuracy !== "exact" && <Reasons loaded={loaded} isRunning={isRunning} onMoment={onMoment} />}
      {instability && (
        <div class="floating">
          <Notice severity="error">
            The lattice is <strong>{instability}</strong>.{stale}
          </Notice>
        </div>
      )}
    </>
  );
}

/** The first reason on one line, so that the plot keeps its height. The others are a click away. */
function Reasons({ loaded: { accuracy, reasons, outline, whyNoMadx }, isRunning, onMoment }: Props): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  const more = reasons.length > 1 ? `${reasons.length - 1} more` : "More";
  return (
    <Notice severity="warning">
      <div class="reasons">
        <strong>{accuracy === "unknown" ? "Optics unknown" : "Approximate"}</strong>
        <span class="first" title={reasons[0]?.text}>
          {!isOpen && reasons[0]?.text}
        </span>
        <Link onClick={() => setOpen(!isOpen)}>{isOpen ? "Less" : more}</Link>
        {isRunning ? (
          <span>MAD-X is running…</span>
        ) : (
          !whyNoMadx && <Link onClick={() => void host.runMadx()}>Compute with MAD-X</Link>
        )}
      </div>
      {isOpen && (
        <ul>
          {reasons.map(({ text, place }) => (
            <li key={text}>
              {text}{" "}
              {place && (
                <Link onClick={() => void host.goTo(place)}>
                  {decodeURIComponent(place.uri.split(/[/:]/).at(-1)!)}:{place.range.start.line + 1}
                </Link>
              )}
            </li>
          ))}
        </ul>
      )}
      {outline.isFirstKnown && <Link onClick={() => onMoment(0)}>Show the earlier {outline.moments[0]}</Link>}
    </Notice>
  );
}

function LastRunNotice({ reason }: { reason: string | undefined }): JSX.Element {
  return (
    <Notice severity="info">
      <div class="reasons">
        <strong>From the last run</strong>
        <span class="first" title={reason}>
          Live optics would not be exact: {reason}
        </span>
      </div>
    </Notice>
  );
}

function MadxNotice({ verdict: { replacesOurs, agrees, differences } }: { verdict: MadxVerdict }): JSX.Element {
  return (
    <Notice severity="info">
      <strong>{replacesOurs ? "Computed by MAD-X." : "MAD-X agrees."}</strong>
      {replacesOurs && " The curves join the elements' exits."}
      {replacesOurs && differences.length > 0 && (agrees ? " The live optics agree." : " The live optics differ.")}{" "}
      <Link onClick={() => void host.forgetMadx()}>Back to live optics</Link>
      {differences.length > 0 && (
        <div class="differences">
          <span class="faint">Largest differences</span>
          {differences.map(({ quantity, size, text, isWithinTolerance }) => (
            <span key={quantity} title={text} class={isWithinTolerance ? undefined : "beyond"}>
              <span class="faint">{quantity}</span> {size}
            </span>
          ))}
        </div>
      )}
    </Notice>
  );
}
