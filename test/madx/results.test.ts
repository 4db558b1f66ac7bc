import { expect, test } from "vitest";
import { opticsAnswers } from "../../core/lattice";
import { interpretFile, Scope } from "../../core/model";
import { analyse } from "../support/analysis";
import { expectResults, RING } from "../support/results";

test("table() reads TWISS, SUMM and SURVEY", () => {
  const cells = ["twiss,qd,betx", "twiss,qd[3],muy", "twiss,ring$end,s", "twiss,dx,7", "twiss,tablelength"];
  const more = ["twiss,qf,k1l", "summ,q1", "summ,alfa", "summ,betxmax,1", "survey,m[2],x", "old,m,bety"];
  const names = [...cells, ...more].map((_, index) => `v${index}`);
  const reads = [...cells, ...more].map((each, index) => `v${index} = table(${each});`).join("\n");
  expectResults(
    `${RING} late := table(summ, q2); twiss, table=old; kf = 0.31; twiss; survey, x0=1; ${reads}
     row = tabindex(twiss, name, 5, qf); none = tabindex(twiss, keyword, solenoid); kd = -0.3; twiss;`,
    [...names, "late", "row", "none"],
  );
  expectResults(`${RING} twiss; a = table(summ, dq2); twiss, chrom; c = table(twiss, m, wx);`, ["a", "c"], {
    tolerance: 1e-8,
  });
});

test("SAVEBETA fills its block once, and a later TWISS starts from it", () => {
  expectResults(
    `${RING} savebeta, label=mid, place=m[3]; savebeta, label=last, place=#e; twiss; kf = 0.35; twiss;
     twiss, beta0=mid, range=m[3]/m[5]; got = table(twiss, m[5], betx); a = mid->betx; c = mid->dpx; e = last->muy;`,
    ["got", "a", "c", "e"],
  );
});

test("a WHILE that steers by the tune runs to its end", () => {
  expectResults(
    `${RING} n = 0; twiss; miss := 1.7 - table(summ, q1);
     while (abs(miss) > 1e-6) { kf = kf + 0.1 * miss; twiss; n = n + 1; }`,
    ["n", "kf"],
  );
});

test("the job's own tables", () => {
  expectResults(
    `${RING} create, table=t, column=x, y, qf->k1; i = 0;
     while (i < 4) { x = i / 3; y := x^2; kf = 0.3 + i; fill, table=t; i = i + 1; }
     fill, table=t, row=2, scale=3; shrink, table=t; n = table(t, tablelength); a = table(t, y, 2);
     setvars, table=t, row=-2; c = x; e = qf->k1;
     create, table=u, column=x, y; fill, table=u; x = 7; y = -1/7; fill, table=u;
     setvars_lin, table=u, row1=1, row2=2, param=p; p = 0.3; f = y; setvars_knob, table=u, knob=k; k = 2; g = x;
     fill_knob, table=u, knob=k; h = table(u, y, 3); setvars, table=u, row=9; setvars_const, table=t, const=4;`,
    ["n", "a", "c", "e", "f", "g", "h", "x", "k"],
  );
});

test("READTABLE reads a file, and what the job has written with the digits that MAD-X writes", () => {
  const files = { "k.tfs": '@ NAME %s "GIVEN"\n@ TYPE %s "USER"\n* NAME KX N\n$ %s %le %d\n"A" 0.25 1\n"B" -1e-3 2\n' };
  expectResults(
    `${RING} readtable, file="k.tfs"; a = table(given, b, kx); setvars, table=given, row=1;
     take(who): macro = { from_who = 1; }; exec, take(tabstring(given, name, 2));
     select, flag=twiss, class=quadrupole, column=name, betx; set, format="12.4f"; twiss, file="t.tfs";
     set, format="18.7g"; create, table=u, column=x; x = pi; fill, table=u; write, table=u, file="u.tfs";
     readtable, file="t.tfs", table=back; c = table(back, qd, betx); e = table(back, tablelength);
     readtable, file="u.tfs", table=v; f = table(v, x, 1);`,
    ["a", "kx", "n", "from_b", "c", "e", "f"],
    { files },
  );
});

test.each([
  ["an unstable ring", "kf = 5; twiss; x = table(summ, q1);"],
  ["a row that is not there", "twiss; x = table(twiss, nothing, betx);"],
  [
    "a SUMM that PTC has replaced",
    "twiss; ptc_create_universe; ptc_create_layout; ptc_twiss, closed_orbit; ptc_end; x = table(summ, q1);",
  ],
  ["interpolated rows", "select, flag=interpolate, class=sbend, slice=3; twiss; x = table(twiss, b, betx);"],
])("%s gives no number", (_, source) => {
  const { path } = analyse(RING + source);
  expect(new Scope(interpretFile(path, undefined, [opticsAnswers])).valueOf("x").likely).toBeUndefined();
  expectResults(RING + source, ["x"], { grade: "unknown" });
});

test("a TWISS is computed only if something reads it", () => {
  const asked = [];
  const spy = {
    *table(model, run, name) {
      yield;
      asked.push(run.site.step);
      return yield* opticsAnswers.table(model, run, name);
    },
  };
  const { path } = analyse(`${RING} twiss; value, table(summ, q1); twiss; x = table(summ, q1); twiss;`);
  const model = interpretFile(path, undefined, [spy]);
  expect(asked).toEqual([model.commands.filter(({ name }) => name === "twiss")[1].site.step]);
});
