import type { Rule } from "../rule";
import { quoted, RING } from "../wording";

export const rule: Rule = {
  code: "outside-block",
  severity: "error",
  explanation:
    "A command is outside the block that it belongs in: SEQEDIT, MATCH, TRACK, a PTC universe, a sequence, or an IF. MAD-X warns and skips it.",
  bad: `${RING}vary, name=qf->k1;
`,
  good: `${RING}match, sequence=ring;
vary, name=qf->k1;
global, q1=0.2;
lmdif;
endmatch;
`,
  check(context) {
    for (const incident of context.incidents("outside-block")) {
      const { opener, site, span } = incident;
      const word = quoted(site.file.text.slice(site.base + span.start, site.base + span.end));
      const cause = opener === "if" ? `${word} has no \`if\` before it` : `${word} needs an open ${quoted(opener)}`;
      // An ending that ends nothing loses nothing.
      context.report(incident, {
        message: `${cause}. MAD-X warns and skips it.`,
        cause: opener,
        severity: /^`(end(?!seq)|ptc_end)/i.test(word) ? "warning" : "error",
      });
    }
  },
};
