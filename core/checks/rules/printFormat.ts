import { textSetting } from "../../model";
import type { Rule } from "../rule";
import { atAttribute, onceEach, runsOf } from "../runs";
import { counted } from "../../numerics";
import { quoted } from "../wording";

export const rule: Rule = {
  code: "print-format",
  severity: "warning",
  explanation:
    "The format of PRINTF does not match its values. They are all floating-point numbers, so `%d` and `%s` print wrong values: write `%g` or `%.0f`. A format with no value prints 0.",
  bad: 'n = 3;\nprintf, text="turn %d", value=n;\n',
  good: 'n = 3;\nprintf, text="turn %.0f", value=n;\n',
  check(context) {
    for (const run of onceEach(runsOf(context.model, "printf"))) {
      const formats =
        textSetting(run, "text")
          ?.replaceAll("%%", "")
          .match(/%[-+#\d.]*l?[a-zA-Z]/g) ?? [];
      const wrong = formats.find((format) => /[diuxXcs]$/.test(format));
      const values = run.settings.get("value")?.value;
      let message =
        wrong &&
        `The values of PRINTF are floating-point numbers, so ${quoted(wrong)} prints a wrong value. Write \`%g\` or \`%.0f\`.`;
      if (Array.isArray(values) && values.length < formats.length)
        message ??= `This has ${counted(formats.length, "format")} and ${counted(values.length, "value")}. MAD-X silently prints 0 for the rest.`;
      if (message) context.report(atAttribute(run, "text"), { message });
    }
  },
};
