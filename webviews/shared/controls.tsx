import "@vscode/codicons/dist/codicon.css";
import type { ComponentChildren, JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import "./base.css";

export function Icon({ name }: { name: string }): JSX.Element {
  return <span class={`codicon codicon-${name}`} aria-hidden="true" />;
}

interface ButtonProps {
  /** A codicon. */
  icon: string;
  label: string;
  /** Shown beside the icon. */
  text?: string;
  pressed?: boolean;
  disabled?: boolean;
  onClick: () => void;
}

export function IconButton({ icon, label, text, pressed, disabled, onClick }: ButtonProps): JSX.Element {
  return (
    <button
      type="button"
      class="icon-button"
      title={label}
      aria-label={label}
      aria-pressed={pressed}
      disabled={disabled}
      onClick={onClick}
    >
      <Icon name={icon} />
      {text && <span>{text}</span>}
    </button>
  );
}

/** A button that opens a box below itself, or above if it is low on the page, which Escape or a click elsewhere closes. */
export function Popover({
  children,
  ...button
}: Omit<ButtonProps, "onClick"> & { children: (close: () => void) => ComponentChildren }): JSX.Element {
  const [open, setOpen] = useState(false);
  const anchor = useRef<HTMLSpanElement>(null);
  const box = useRef<HTMLDivElement>(null);
  const close = (): void => {
    setOpen(false);
    anchor.current?.querySelector("button")?.focus();
  };
  useLayoutEffect(() => {
    if (!box.current) return;
    const { left, top, bottom } = anchor.current!.getBoundingClientRect();
    const place = Math.max(4, Math.min(left, innerWidth - box.current.offsetWidth - 8));
    const opensUp = top > 2 * (innerHeight - bottom);
    Object.assign(box.current.style, {
      left: `${place}px`,
      ...(opensUp ? { bottom: `${innerHeight - top + 4}px` } : { top: `${bottom + 4}px` }),
      maxHeight: `${(opensUp ? top : innerHeight - bottom) - 16}px`,
    });
    box.current.querySelector<HTMLElement>("input, select, button")?.focus();
  }, [open]);
  useEffect(() => {
    const leave = ({ target }: Event): void =>
      void (target instanceof Node && !anchor.current?.contains(target) && setOpen(false));
    const gone = new AbortController();
    if (open) for (const type of ["pointerdown", "focusin"]) document.addEventListener(type, leave, gone);
    return () => gone.abort();
  }, [open]);
  return (
    <span ref={anchor} class="popover-anchor" onKeyDown={({ key }) => key === "Escape" && close()}>
      <IconButton {...button} pressed={open} onClick={() => setOpen(!open)} />
      {open && (
        <div ref={box} class="popover" role="dialog" aria-label={button.label}>
          {children(close)}
        </div>
      )}
    </span>
  );
}

/** Groups of actions, with a line between the groups. */
export function Menu({
  groups,
  close,
}: {
  groups: { label: string; run: () => void }[][];
  close: () => void;
}): JSX.Element {
  const step = (event: KeyboardEvent): void => {
    const items = [...(event.currentTarget as HTMLElement).querySelectorAll("button")];
    const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (move) items.at((items.indexOf(event.target as HTMLButtonElement) + move) % items.length)?.focus();
  };
  return (
    <div class="menu" role="menu" onKeyDown={step}>
      {groups.flatMap((group, index) => [
        index > 0 && <hr />,
        ...group.map(({ label, run }) => (
          <button type="button" role="menuitem" onClick={() => (close(), run())}>
            {label}
          </button>
        )),
      ])}
    </div>
  );
}

export function TextInput(props: {
  label: string;
  value: string;
  onChange: (value: string) => void;
  placeholder?: string;
  class?: string;
}): JSX.Element {
  const { label, value, onChange, placeholder = label } = props;
  return (
    <input
      type="text"
      class={props.class}
      spellcheck={false}
      aria-label={label}
      title={label}
      placeholder={placeholder}
      value={value}
      onInput={(event) => onChange(event.currentTarget.value)}
    />
  );
}

export function Select(props: {
  label: string;
  value: string;
  options: [value: string, text: string][];
  onChange: (value: string) => void;
}): JSX.Element {
  return (
    <select
      aria-label={props.label}
      title={props.label}
      value={props.value}
      onChange={(event) => props.onChange(event.currentTarget.value)}
    >
      {props.options.map(([value, text]) => (
        <option key={value} value={value}>
          {text}
        </option>
      ))}
    </select>
  );
}

export function Notice({
  severity,
  children,
}: {
  severity: "error" | "warning" | "info";
  children: ComponentChildren;
}): JSX.Element {
  return (
    <div class={`notice ${severity}`} role={severity === "error" ? "alert" : "status"}>
      <Icon name={severity} />
      <div>{children}</div>
    </div>
  );
}

export function Link({ onClick, children }: { onClick: () => void; children: ComponentChildren }): JSX.Element {
  return (
    <button type="button" class="link" onClick={onClick}>
      {children}
    </button>
  );
}
