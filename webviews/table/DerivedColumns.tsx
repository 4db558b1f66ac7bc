import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { DerivedColumn } from "../../core/tables";
import { IconButton, Link, Notice, Popover, TextInput } from "../shared/controls";
import { host } from "./connection";
import type { PartProps } from "./Viewer";

function Editor({ summary, view: { derived }, change }: PartProps): JSX.Element {
  const [draft, setDraft] = useState<DerivedColumn>({ name: "", expression: "" });
  const [complaint, setComplaint] = useState<string>();
  const errors = new Map(summary.derivedErrors);
  const add = async (column: DerivedColumn): Promise<void> => {
    const next = derived.some(({ name }) => name === column.name)
      ? derived.map((old) => (old.name === column.name ? column : old))
      : [...derived, column];
    const error = new Map((await host.summary(next)).derivedErrors).get(column.name);
    setComplaint(error);
    if (error) return;
    change({ derived: next });
    setDraft({ name: "", expression: "" });
  };
  const submit = (event: Event): void => {
    event.preventDefault();
    void add({ name: draft.name.trim() || draft.expression.replace(/[\s"'`]/g, ""), expression: draft.expression });
  };
  const ready = summary.readyColumns.filter(({ name }) => !derived.some((column) => column.name === name));
  return (
    <div class="derived">
      <div class="toolbar" onKeyDown={(event) => event.key === "Enter" && submit(event)}>
        <TextInput
          class="name"
          label="Column name"
          value={draft.name}
          onChange={(name) => setDraft({ ...draft, name })}
        />
        =
        <TextInput
          class="spacer code"
          label="Expression"
          placeholder="sqrt(betx*ex)"
          value={draft.expression}
          onChange={(expression) => setDraft({ ...draft, expression })}
        />
        <button type="button" class="primary" disabled={!draft.expression.trim()} onClick={submit}>
          Add
        </button>
      </div>
      {complaint && <Notice severity="error">{complaint}</Notice>}
      {derived.map((column) => (
        <div key={column.name} class="entry">
          <span class="code spacer">
            {column.name} = {column.expression}
            {errors.has(column.name) && <div class="failed">{errors.get(column.name)}</div>}
          </span>
          <IconButton icon="edit" label={`Edit ${column.name}`} onClick={() => setDraft(column)} />
          <IconButton
            icon="trash"
            label={`Remove ${column.name}`}
            onClick={() => change({ derived: derived.filter((other) => other !== column) })}
          />
        </div>
      ))}
      {ready.length > 0 && <hr />}
      {ready.map(({ name, expression, meaning }) => (
        <div key={name} class="entry" title={expression}>
          <Link onClick={() => void add({ name, expression })}>{name}</Link>
          <span class="faint">{meaning}</span>
        </div>
      ))}
    </div>
  );
}

export function DerivedColumns(props: PartProps): JSX.Element {
  return (
    <Popover icon={props.summary.derivedErrors.length ? "warning" : "symbol-operator"} label="Derived columns">
      {() => <Editor {...props} />}
    </Popover>
  );
}
