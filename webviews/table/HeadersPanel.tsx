import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { TableSummary } from "../../core/tableView";
import { TextInput } from "../shared/controls";

const MAX_LISTED = 1000;

interface Props {
  summary: TableSummary;
  sides?: [string, string];
  isWaiting: boolean;
}

/** A table's header values, or what a comparison has found. */
export function HeadersPanel({ summary, sides, isWaiting }: Props): JSX.Element {
  const [search, setSearch] = useState("");
  const { report, headers } = summary;
  const sections = (report ?? [{ title: "", lines: headers }])
    .map(({ title, lines }) => ({
      title,
      lines: lines.filter(({ name, text }) => `${name} ${text}`.toLowerCase().includes(search.trim().toLowerCase())),
    }))
    .filter(({ lines }) => lines.length);
  const whenEmpty = report ? "The tables agree." : "The table has no header.";
  const nothing = search ? "Nothing matches." : whenEmpty;
  return (
    <aside class={report ? "headers report" : "headers"}>
      <div class="toolbar">
        <TextInput
          class="spacer"
          label={report ? "Search the summary" : "Search the header"}
          value={search}
          onChange={setSearch}
        />
      </div>
      <div class="entries" style={isWaiting ? { display: "none" } : undefined}>
        {sides && (
          <dl class="sides">
            <dt>A</dt>
            <dd>{sides[0]}</dd>
            <dt>B</dt>
            <dd>{sides[1]}</dd>
          </dl>
        )}
        {sections.map(({ title, lines }) => (
          <section key={title}>
            {title && <h2>{title}</h2>}
            <dl>
              {lines.slice(0, MAX_LISTED).flatMap(({ name, text, meaning, unit }) => [
                <dt title={meaning?.replaceAll("`", "") ?? name}>{name}</dt>,
                <dd>
                  {text} <span class="faint">{unit}</span>
                </dd>,
              ])}
            </dl>
            {lines.length > MAX_LISTED && <p class="faint">Search to find the other {lines.length - MAX_LISTED}.</p>}
          </section>
        ))}
        {!sections.length && <p class="faint">{nothing}</p>}
      </div>
    </aside>
  );
}
