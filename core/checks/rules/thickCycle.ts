import type { Rule } from "../rule";
import { quoted } from "../wording";
import { formatNumber } from "../../numerics";

export const rule: Rule = {
  code: "thick-cycle",
  severity: "warning",
  explanation:
    "CYCLE starts at an element that has a length. MAD-X silently copies it to the end, which lengthens the machine. Start at a marker.",
  bad: "beam;\ns: sequence, l=9;\nm: marker, at=1;\nq: quadrupole, l=1, at=5;\nendsequence;\nseqedit, sequence=s;\ncycle, start=q;\nendedit;\n",
  good: "beam;\ns: sequence, l=9;\nm: marker, at=1;\nq: quadrupole, l=1, at=5;\nendsequence;\nseqedit, sequence=s;\ncycle, start=m;\nendedit;\n",
  check(context) {
    for (const incident of context.incidents("thick-cycle")) {
      const { element, length } = incident;
      context.report(incident, {
        message: `${quoted(element)} is ${formatNumber(length)} m long. MAD-X silently puts it at both ends, which lengthens the machine.`,
      });
    }
  },
};
