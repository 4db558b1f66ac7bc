import type { JSX } from "preact";
import type { Block } from "../../core/tableView";
import type { GridBlock } from "../grid/Grid";
import { Menu, Popover } from "../shared/controls";
import { host } from "./connection";
import type { PageContext } from "../../protocol";

const FORMATS = [
  ["csv", "CSV"],
  ["tfs", "TFS"],
  ["json", "JSON"],
  ["markdown", "Markdown"],
] as const;

export function TableMenus({
  context,
  whole,
  selected,
}: {
  context: PageContext;
  whole: Block;
  selected?: GridBlock;
}): JSX.Element {
  const several = selected && selected.count * selected.columns.length > 1;
  const copied = several ? { ...whole, ...selected } : whole;
  const exports = [
    FORMATS.map(([format, name]) => ({
      label: `Export as ${name}…`,
      run: () => void host.export({ ...whole, format }),
    })),
    FORMATS.map(([format, name]) => ({
      label: `Copy ${several ? "selection " : ""}as ${name}`,
      run: () => void host.copy({ ...copied, format }),
    })),
  ];
  const comparisons = [
    { label: "Compare with previous run", run: () => void host.compare("previous") },
    { label: "Compare with another table…", run: () => void host.compare("file") },
  ];
  return (
    <>
      {!context.sides && !context.plotOnly && (
        <Popover icon="git-compare" label="Compare">
          {(close) => <Menu groups={[comparisons]} close={close} />}
        </Popover>
      )}
      <Popover icon="export" label="Export or copy" disabled={context.status.partial}>
        {(close) => <Menu groups={exports} close={close} />}
      </Popover>
    </>
  );
}
