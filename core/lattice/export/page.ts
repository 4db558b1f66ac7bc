import { escapeXml, figureSvg, textRuns } from "../../plots";
import type { Lattice } from "../optics/lattice";
import { describeInstability } from "../../optics";
import { factsOf, totalsOf } from "../optics/summary";
import { opticsFigure } from "../view/figures";
import { floorFigure, stripOf } from "../view/strip";
import { listCells, listColumns, rowClass } from "../view/list";
import { withStrip } from "../view/wire";

const STYLE = `body{margin:2em auto;padding:0 1em;max-width:75em;font:15px system-ui,sans-serif;color:#1a1a1a;background:#fff}
svg{max-width:100%;height:auto}
dl{display:flex;flex-wrap:wrap;gap:.4em}dt{color:#666}dd{margin:0 1.2em 0 0;font-weight:600}
.note{padding:.5em 1em;border-left:3px solid #d98a00;background:#fdf6e7}
table{border-collapse:collapse;font-size:13px;font-variant-numeric:tabular-nums}
th,td{padding:2px 8px;text-align:right;white-space:nowrap;border-bottom:1px solid #eee}
th{position:sticky;top:0;background:#f3f3f3}:is(th,td):nth-child(-n+2){text-align:left}
.faint{color:#767676}.flagged{background:#fdeac2}`;

/** One file with no script, which loads nothing. */
export function htmlPage(lattice: Lattice): string {
  const { sequenceAtStep, optics, rows } = lattice;
  const name = escapeXml(sequenceAtStep.name);
  const symbolOf = (symbol: string): string =>
    textRuns(symbol)
      .map(({ text, level }) => (level ? `<sub>${text}</sub>` : text))
      .join("");
  const facts = factsOf(totalsOf(lattice)).map(
    ({ symbol, meaning, text }) => `<dt title="${meaning}">${symbolOf(symbol)}</dt><dd>${text}</dd>`,
  );
  const notes = [
    ...(optics.instability ? [`The lattice is ${describeInstability(optics.instability)}.`] : []),
    ...optics.caveats.map(({ level, text }) => `The optics are ${level}: ${text}.`),
  ];

  const figure = opticsFigure(lattice, optics.solution ? [{ source: lattice, style: "plain" }] : [], { plot: "beta" });
  const floor = floorFigure(lattice);
  const paper = { width: 1100, height: optics.solution ? 600 : 160 };
  const columns = listColumns(lattice);
  const ids = columns.map(({ id }) => id);
  const lines = rows.map((row, index) => {
    const cells = listCells(lattice, index, ids).map((cell) => `<td>${escapeXml(cell)}`);
    return `<tr class="${rowClass(row)}">${cells.join("")}`;
  });
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${name}</title>
<style>${STYLE}</style>
<h1>${name}</h1>
<dl>${facts.join("")}</dl>
${notes.map((note) => `<p class="note">${escapeXml(note)}</p>`).join("\n")}
${figureSvg({ ...withStrip(figure, stripOf(lattice)), paper })}
${floor ? `<h2>Floor plan</h2>\n${figureSvg(floor).replace(/(id="|url\(#)area/g, "$1floor")}` : ""}
<h2>Elements</h2>
<table>
<thead><tr>${columns.map(({ id, unit }) => `<th>${id}${unit ? ` [${unit}]` : ""}`).join("")}</thead>
${lines.join("\n")}
</table>
</html>
`;
}
