import { ANCHOR_SHARES, colourIn, SCRIPT, textRuns, type Drawing, type Label } from "../../core/plots";
import type { Theme } from "../shared/theme";

function paintLabel(context: CanvasRenderingContext2D, label: Label, theme: Theme): void {
  const runs = textRuns(label.text).map((run) => {
    context.font = `${label.size * (run.level ? SCRIPT.scale : 1)}px ${theme.font}`;
    return { ...run, font: context.font, width: context.measureText(run.text).width };
  });
  let left = runs.reduce((sum, run) => sum - run.width, 0) * ANCHOR_SHARES[label.anchor];
  context.save();
  context.translate(label.x, label.y);
  context.rotate((-(label.rotation ?? 0) * Math.PI) / 180);
  Object.assign(context, {
    textAlign: "left",
    textBaseline: "middle",
    fillStyle: colourIn(theme.palette, label.colour ?? "ink"),
  });
  for (const run of runs) {
    context.font = run.font;
    context.fillText(run.text, left, -run.level * SCRIPT.shift * label.size);
    left += run.width;
  }
  context.restore();
}

export function paint(context: CanvasRenderingContext2D, { shapes, labels }: Drawing, theme: Theme): void {
  for (const { path, dots, colour, stroke, dashes = [], flatEnds, opacity = 1 } of shapes) {
    context.globalAlpha = opacity;
    context.fillStyle = context.strokeStyle = colourIn(theme.palette, colour);
    if (!stroke) context.fill(new Path2D(path));
    else if (dots)
      for (const [x, y] of dots) context.fillRect(x - 0.45 * stroke, y - 0.45 * stroke, 0.9 * stroke, 0.9 * stroke);
    else {
      Object.assign(context, { lineWidth: stroke, lineJoin: "round", lineCap: flatEnds ? "butt" : "round" });
      context.setLineDash(dashes);
      context.stroke(new Path2D(path));
    }
  }
  context.globalAlpha = 1;
  for (const label of labels) paintLabel(context, label, theme);
}
