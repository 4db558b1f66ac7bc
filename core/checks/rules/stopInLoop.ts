import type { Rule } from "../rule";

export const rule: Rule = {
  code: "stop-in-loop",
  severity: "warning",
  explanation:
    "STOP is executed inside WHILE. The loop keeps testing its condition, so MAD-X can hang. End the loop through its condition.",
  bad: "n = 0;\nwhile (n < 5) { stop; n = n + 1; }\n",
  good: "n = 0;\nwhile (n < 5) { n = 5; }\nstop;\n",
  check(context) {
    for (const incident of context.incidents("stop-in-loop")) {
      context.report(incident, { message: "This does not end the WHILE around it, so MAD-X can hang here." });
    }
  },
};
