import { basename } from "node:path";
import { describe, expect, test } from "vitest";
import { analysed } from "../../../test/support/fixture";
import { finish } from "../../../core/model/interpret";
import { callItemsAt, incomingCalls, outgoingCalls } from "./callHierarchy";
import { definitionsAt } from "./definition";
import { linksIn } from "./links";
import { highlightsAt, referencesAt } from "./references";
import { classItemsAt, subclassesOf, superclassesOf } from "./typeHierarchy";

const shown = (places) =>
  places
    .map(({ name, file, start, end, note, access }) =>
      [name ?? basename(file.path), start, end, note ?? access ?? ""].join(" "),
    )
    .sort();

describe("definition", () => {
  test.each([
    ["in a called file, in any case", 'call, file="k.str";\nx = $0KQ;\n//- k.str\n  kq = 1;\n! ^^'],
    ["the assignment in force", "  k = 1;\n  k = 2;\n! ^\nx = $0k;\nk = 3;"],
    ["before its own statement", "  k = 1;\n! ^\nk = $0k + 1;"],
    ["later ones too, when deferred", "  k = 1;\n  k = 2;\n! ^\nx := $0k;\n  k = 3;\n! ^"],
    [
      "both, under an unknown condition",
      "  k = 1;\n! ^\nif (%(uu)s > 0.5) { k = 2; }\n!                   ^\nx = $0k;",
    ],
    ["not MATCH, but the assignment", "  k = 1;\n! ^\nmatch; vary, name=k; lmdif; endmatch;\nx = $0k;"],
    ["the element, not the variable", "q = 1;\n  q: marker;\n! ^\nl: line=($0q);"],
    ["from a range", '  q: marker;\n! ^\nselect, flag=twiss, range="#s/$0Q[1]";'],
    ["a line that has been used", "d: drift, l=1;\n  c: line=(d);\n! ^\nbeam; use, period=c;\ntwiss, sequence=$0c;"],
    ["an attribute that is inherited", "m: quadrupole, l=1;\n!              ^\nq: m;\nx = q->$0l;"],
    [
      "a name that a macro builds",
      "m(nn): macro = { kq.nn = 1; };\n!                ^^^^^\nexec, m(a1);\nx = $0kq.a1;",
    ],
    ["from a name that a macro builds", "  k.a = 1;\n! ^^^\nk.b = 1;\nm(nn): macro = { x = $0k.nn; };\nexec, m(a);"],
    ["a parameter", "m(aa, nn): macro = { x = k.$0nn; };\n!     ^^"],
    ["in a branch not taken", "if (1 > 2) { k = 1; }\n!            ^\nx = $0k;"],
    ["from a macro never run", "m: macro = { x = $0k; };\n  k = 1;\n! ^"],
    ["in a file called in a branch not taken", 'if (1 > 2) { call, file="b.str"; x = $0k; }\n//- b.str\n  k = 1;\n! ^'],
    [
      "an installed element",
      "s: sequence, l=1; endsequence; seqedit, sequence=s;\ninstall, element=m, class=marker, at=0;\n!                ^\nendedit; x = $0m->l;",
    ],
    ["a saved block", "savebeta, label=b0, place=#s;\n!               ^^\ntwiss, beta0=$0b0;"],
    ["a table", "create, table=t, column=a;\n!             ^\nfill, table=$0t;"],
    ["nothing for a constant", "x = $0pi;"],
  ])("%s", async (_, text) => {
    const { workspace, snapshot, offset, marks } = await analysed(text);
    expect(shown(finish(definitionsAt(workspace, snapshot, offset)))).toEqual(shown(marks));
  });

  test("works on text that has not been analysed yet", async () => {
    const { workspace, path } = await analysed("k = 1;\nx = k;");
    workspace.setText(path("job.madx"), "y = 0;\nk = 1;\nx = k;\n");
    const snapshot = await workspace.snapshot(path("job.madx"));
    expect(snapshot.isCurrent).toBe(false);
    expect(finish(definitionsAt(workspace, snapshot, 18))).toMatchObject([{ start: 7, end: 8 }]);
  });
});

describe("references", () => {
  test.each([
    `
  $0k = 1; k: marker; kk = 2; ! k
! ^ definition
call, file="b.madx";
//- b.madx
vary, name=K;
!          ^ write
create, table=t, column=k;
!                       ^ definition
m: macro = { exec, n($k); print, text="k"; };
!                     ^ read`,
    `
m(nn): macro = { k.nn = 1; };
!                ^^^^ definition
exec, m(a);
!       ^ write
exec, m(b);
x = $0k.a;
!   ^^^ read`,
    `
q = 1;
  $0q: quadrupole;
! ^ definition
m(nn): macro = { nn, k1=1; };
!                ^^ write
v(nn): macro = { x = nn; };
w(nn): macro = { k.nn = 1; };
exec, m(q);
!       ^ read
exec, v(q);
exec, w(q);`,
    `
  $0s: sequence, l=1; endsequence;
! ^ definition
x = beam%s->pc + table(twiss, s$end, s);
!        ^ read
!                             ^ read`,
    `
l($0a): line=(a, b);
! ^ definition
!           ^ read
m(a): line=(a);`,
  ])("%s", async (text) => {
    const { workspace, snapshot, offset, marks } = await analysed(text);
    expect(shown(finish(referencesAt(workspace, snapshot, offset)))).toEqual(shown(marks));
  });

  test("highlights stay in the file", async () => {
    const { snapshot, offset } = await analysed('call, file="b.str";\n$0k = k + 1;\n//- b.str\nk = 1;');
    expect(finish(highlightsAt(snapshot, offset)).map(({ access }) => access)).toEqual(["definition", "read"]);
  });
});

test("links lead to files that exist, as the job finds them", async () => {
  const { snapshot, path } = await analysed(`
system, "ln -s lattice db";
call, file="db/a.seq";
if (1 > 2) { call, file=DB/B.seq; }
call, file="missing.seq";
chdir, dir="lattice";
readtable, file="t.tfs";
//- lattice/a.seq
//- lattice/b.seq
//- lattice/t.tfs`);
  expect(finish(linksIn(snapshot)).map(({ start, end, path }) => [snapshot.file.text.slice(start, end), path])).toEqual(
    [
      ["db/a.seq", path("lattice/a.seq")],
      ["DB/B.seq", path("lattice/b.seq")],
      ["t.tfs", path("lattice/t.tfs")],
    ],
  );
});

test("the call hierarchy has files and macros, names that are passed on, and other jobs", async () => {
  const { workspace, snapshot, offset } = await analysed(`
call, file="lib.madx";
exec, $0outer(inner); exec, outer(inner);
//- lib.madx
inner: macro = { call, file="k.str"; };
outer(what): macro = { exec, what; };
//- k.str
//- other.madx
call, file="lib.madx";
exec, inner;`);
  const names = async (calls) => (await calls).map(({ item, places }) => `${item.name} ${places.length}`);
  const [outer] = await callItemsAt(workspace, snapshot, offset);
  const [job] = await callItemsAt(workspace, snapshot, 0);
  expect(await names(outgoingCalls(workspace, snapshot, job))).toEqual(["lib.madx 1", "outer 2"]);
  expect(await names(incomingCalls(workspace, snapshot, outer))).toEqual(["job.madx 2"]);
  const [{ item: inner }] = await outgoingCalls(workspace, snapshot, outer);
  expect(await names(outgoingCalls(workspace, snapshot, inner))).toEqual(["k.str 1"]);
  expect(await names(incomingCalls(workspace, snapshot, inner))).toEqual(["outer 1", "other.madx 1"]);
});

test("the type hierarchy follows each definition of a class", async () => {
  const { snapshot, offset } = await analysed("mq: sextupole; old: mq;\nmq: quadrupole;\nqf: $0MQ; qd: mq; q1: qf;");
  const names = (items) => items.map(({ name }) => name);
  const [mq] = classItemsAt(snapshot, offset);
  expect(names(finish(subclassesOf(snapshot, mq)))).toEqual(["qf", "qd"]);
  const [builtIn] = superclassesOf(snapshot, mq);
  expect(builtIn).toMatchObject({ name: "quadrupole", kind: "class" });
  expect(superclassesOf(snapshot, builtIn)).toEqual([]);
  expect(names(finish(subclassesOf(snapshot, builtIn)))).toEqual(["mq"]);
});
