import { encodingFault } from "../encodingFault";
import type { Rule } from "../rule";

export const rule: Rule = {
  code: "file-encoding",
  severity: "error",
  explanation:
    "The file is stored in a way that MAD-X cannot read. A byte-order mark spoils the first statement, even behind a comment; UTF-16 spoils all. A carriage return by itself ends no line, so the first `!` hides the rest. Save the file as UTF-8 without a mark, with LF or CRLF.",
  bad: "\ufeffa = 1;\n",
  good: "a = 1;\n",
  check(context) {
    for (const { file } of context.model.files.values()) {
      const fault = encodingFault(file);
      if (fault)
        context.reportPlace(fault.place, { message: fault.message, severity: fault.isHarmless ? "info" : "error" });
    }
  },
};
