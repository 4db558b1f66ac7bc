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
      const { text, format, script } = file;
      const start = { file, start: 0, end: Math.min(1, text.length) };
      const lone = text.includes("\r") ? text.search(/\r(?![\r\n]|$)/) : -1;
      if (format.encoding.startsWith("utf16"))
        context.reportPlace(start, { message: "This file is in UTF-16, which MAD-X cannot read. Save it as UTF-8." });
      else if (format.byteOrderMark) {
        const message =
          "This file starts with a byte-order mark, so MAD-X skips its first statement. Save it as UTF-8 without the mark.";
        context.reportPlace(start, {
          message,
          severity: script.chunks.some((chunk) => chunk.statements.length) ? "error" : "info",
        });
      } else if (lone >= 0 && !text.slice(0, -1).includes("\n") && /!|\/\//.test(text)) {
        const message =
          "This file ends its lines with a carriage return alone. MAD-X reads it as one line, which the first comment ends.";
        context.reportPlace({ file, start: lone, end: lone + 1 }, { message });
      }
    }
  },
};
