import { apertureSizes } from "../../catalog";
import { counted } from "../../numerics";
import type { Rule } from "../rule";
import { atSetting, isOn } from "../runs";
import { findSettings, settingsIn, usedSequences } from "../usedElements";
import { lineWith, quoted } from "../wording";

const TRACK = "track, onepass, aperture;\nstart, y=0.01;\nrun;\nendtrack;\n";

export const rule: Rule = {
  code: "aperture-shape",
  severity: "warning",
  explanation:
    "An aperture does not have the shape that its numbers suggest. Without `apertype` it is a circle, and only the first number counts. Too few numbers leave a size at 0. `xsize` and `ysize` of a collimator do not stop particles. This is checked in jobs that use the apertures.",
  bad: lineWith("marker, aperture={0.03, 0.005}", TRACK),
  good: lineWith("marker, apertype=ellipse, aperture={0.03, 0.005}", TRACK),
  check(context) {
    const { model } = context;
    for (const used of usedSequences(model)) {
      const { use, scope, runs } = used;
      if (!runs.some((run) => run.name === "aperture" || (run.name === "track" && isOn(model, run, "aperture"))))
        continue;
      for (const { element, setting } of settingsIn(model, use.layout).get("aperture") ?? []) {
        const type = scope.text(element, "apertype");
        const given = Array.isArray(setting.value) ? setting.value.length : 0;
        const needed = typeof type === "string" ? apertureSizes.get(type) : undefined;
        const isUntyped = given > 1 && needed === 1 && !scope.setting(element, "apertype");
        if (!needed || !(isUntyped || given < needed) || scope.setting(element, "aperture") !== setting) continue;
        const sizes = scope.array(element, "aperture");
        if (!sizes.every((size) => typeof size === "number") || !sizes[0]) continue;
        if (isUntyped && sizes.every((size) => size === 0 || size === sizes[0])) continue;
        const message = isUntyped
          ? `${quoted(element.name)} has no \`apertype\`, so it is a circle, and MAD-X silently drops all but the first number.`
          : `The aperture type ${quoted(type as string)} takes ${counted(needed, "number")}, not ${given}. MAD-X silently uses 0 for the rest.`;
        context.report(atSetting(setting), { message, cause: type as string });
      }
      for (const attribute of ["xsize", "ysize"]) {
        const sized = findSettings(
          used,
          attribute,
          (size, element) => size !== 0 && !scope.setting(element, "aperture"),
        );
        for (const { setting } of sized)
          context.report(atSetting(setting), {
            message: "`xsize` and `ysize` do not stop particles. Give the collimator `apertype` and `aperture`.",
            cause: "size",
          });
      }
    }
  },
};
