import { expect, test } from "vitest";
import { bothResults, expectResults, RING } from "../../support/results";

const match = (body, head = "", minimiser = "lmdif, tolerance=1e-20") =>
  `match${head}; ${body}\n${minimiser}; endmatch;`;
const QUADS = "vary, name=kf; vary, name=kd;";
const TUNES = `${QUADS} global, q1=1.31, q2=1.62;`;
const LINE = `beam; k1 = 0.2; k2 = -0.2; b0 = 8; q1: quadrupole, l=1, k1:=k1; q2: quadrupole, l=1, k1:=k2; ip: marker;
s: sequence, l=12; q1, at=2; q2, at=5; ip, at=9; endsequence; use, sequence=s;\n`;
const OPEN = ", sequence=s, betx=10, bety=10";

test.each([
  ["tunes", RING + match(TUNES), ["kf", "kd", "tar"]],
  ["and the TWISS after it", `${RING}${match(TUNES)} twiss;`, ["table(summ,q1)", "table(twiss,m,betx)"]],
  ["chromaticities", RING + match(`${TUNES} vary, name=sf; vary, name=sd; global, dq1=2, dq2=1;`), ["sf", "sd"]],
  ["attributes", RING + match("vary, name=qf->k1; vary, name=qd->k1; global, q1=1.31, q2=1.62;"), ["qf->k1", "qd->k1"]],
  ["JACOBIAN", RING + match(TUNES, "", "jacobian, calls=20, tolerance=1e-20"), ["kf", "kd"]],
  ["off momentum", RING + match(TUNES, ", deltap=0.002"), ["kf", "kd"]],
  [
    "a waist",
    LINE + match("vary, name=k1; vary, name=k2; constraint, range=ip, betx=10, bety=17;", OPEN),
    ["k1", "k2"],
  ],
  [
    "a compromise, by the weights",
    LINE +
      match(
        "vary, name=k1; weight, alfx=3; constraint, range=ip, betx=4, alfx=0; constraint, range=#e, bety=20, weight=0.1;",
        OPEN,
      ),
    ["k1", "tar"],
  ],
  [
    "a constraint that replaces another, and bounds that hold",
    LINE +
      match(
        "vary, name=k1; constraint, range=ip, betx=1; constraint, range=ip, betx=10; constraint, bety>0.1, bety<900;",
        OPEN,
      ),
    ["k1"],
  ],
  [
    "two sequences",
    RING +
      LINE +
      match(
        `vary, name=k1; vary, name=kf; constraint, sequence=s, range=ip, betx=10; constraint, sequence=ring, range=m[3], betx=5;`,
        ", sequence=s,ring, betx=10,12, bety=10,4",
      ),
    ["k1", "kf"],
  ],
  [
    "one MATCH after another",
    `${RING}n = 0; while (n < 20) { ${match(`${QUADS} global, q1=1.3+n/1000, q2=1.62;`)} n = n + 1; };`,
    ["kf"],
  ],
  [
    "a macro",
    RING +
      match(
        `${QUADS} go: macro = { twiss; split = table(summ,q2) - table(summ,q1); }; constraint, expr=table(summ,q1)=1.31; constraint, expr=split=0.3;`,
        ", use_macro",
      ),
    ["kf", "kd", "split"],
  ],
  [
    "two macros, and a start that is varied",
    `${LINE}one: macro = { k1 = 2*x; twiss, betx=1+b0*b0, bety=10; };\ntwo: macro = { twiss, betx=3, bety=10; };\nx = 0.1;
` +
      match(
        "vary, name=x; vary, name=b0; use_macro, name=one; constraint, expr=table(twiss,ip,betx)=20; use_macro, name=two; constraint, expr=table(twiss,ip,bety)=18;",
        ", use_macro",
      ),
    ["x", "b0", "k1"],
  ],
])("%s", (_, job, names) => {
  expectResults(job, names, { grade: "approximate", tolerance: 3e-5 });
});

test.each([
  ["more variables than constraints", match(`${QUADS} global, q1=1.31;`, "", "simplex"), /do not determine/],
  [
    "a limit in the way",
    match("vary, name=kf, lower=0.299; vary, name=kd; global, q1=1.1, q2=1.62;"),
    /kf ends at its limit/,
  ],
  [
    "a target out of reach",
    match("vary, name=kf; constraint, range=m[1], betx=0.01;"),
    /cannot be met|not determine|not converge/,
  ],
  ["only a bound", match("vary, name=kf; global, q1>1.4;"), /do not determine/],
  ["too few calls", match(TUNES, "", "lmdif, calls=2"), /too few calls/],
  [
    "a macro with a loop",
    match(
      "vary, name=kf; go: macro = { n = 0; while (n < 2) { n = n + 1; } }; constraint, expr=kf=0.3;",
      ", use_macro",
    ),
    /cannot simulate/,
  ],
])("%s leaves the variables unknown", (_, block, reason) => {
  const [{ grade, value }] = bothResults(RING + block, ["kf"]);
  expect([grade, value.reason]).toEqual(["unknown", expect.stringMatching(reason)]);
});
