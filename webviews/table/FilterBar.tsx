import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { limitOf, type Filter } from "../../core/tables";
import { IconButton, Select, TextInput } from "../shared/controls";
import { NO_FILTER, type FilterTexts } from "./connection";
import type { PartProps } from "./Viewer";

export function filterOf({ name, keyword, from, to, where }: FilterTexts): Filter {
  return { name: name.trim(), keyword, from: limitOf(from), to: limitOf(to), where };
}

export function FilterBar({ summary, view: { filter }, change }: PartProps): JSX.Element {
  const bar = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const find = (event: KeyboardEvent): void => {
      if (event.key !== "f" || !(event.ctrlKey || event.metaKey) || event.shiftKey || event.altKey) return;
      event.preventDefault();
      bar.current!.querySelector("input")!.select();
    };
    document.addEventListener("keydown", find);
    return () => document.removeEventListener("keydown", find);
  }, []);
  const field = (name: keyof FilterTexts): { value: string; onChange: (value: string) => void } => ({
    value: filter[name],
    onChange: (value) => change({ filter: { ...filter, [name]: value } }),
  });
  const hasS = summary.columns.some(({ name, type }) => name.toUpperCase() === "S" && type !== "string");
  const example =
    summary.plots[0]?.id === "optics" ? "betx > 10" : `${summary.firstChoice.y?.[0]?.toLowerCase() ?? "x"} > 0`;
  const keywords = summary.keywords
    .filter(Boolean)
    .map((keyword): [string, string] => [keyword, keyword.toLowerCase()]);
  return (
    <div ref={bar} class="filters" role="search">
      {summary.nameColumn && <TextInput class="name" label="Name pattern" {...field("name")} />}
      {keywords.length > 0 && (
        <Select label="Keyword" options={[["", "All keywords"], ...keywords]} {...field("keyword")} />
      )}
      {hasS && <TextInput class="limit" label="From s" placeholder="From s or name" {...field("from")} />}
      {hasS && <TextInput class="limit" label="To s" placeholder="To s or name" {...field("to")} />}
      <TextInput class="where" label="Condition" placeholder={`Condition, such as ${example}`} {...field("where")} />
      {Object.values(filter).some(Boolean) && (
        <IconButton icon="clear-all" label="Clear the filter" onClick={() => change({ filter: NO_FILTER })} />
      )}
    </div>
  );
}
