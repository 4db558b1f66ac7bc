import { encodingFault } from "../encodingFault";
import type { Rule } from "../rule";

export const rule: Rule = {
  code: "file-encoding",
  severity: "error",
  explanation:
    "The file is stored in a way that MAD-X cannot read. A byte-order mark (BOM) breaks the first statement, even after a comment. UTF-16 breaks all statements. A carriage return (CR) alone does not end a line, so the first `!` hides the rest of the file. Save the file as UTF-8 without BOM, with LF or CRLF line endings.",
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
