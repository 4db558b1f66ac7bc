import fc from "fast-check";
import { expect, test } from "vitest";
import { analyseInSteps } from "../../server/features/analysis";
import { edits, scripts } from "../../test/support/damage";
import { randomLattice, randomProgram } from "../../test/support/randomPrograms";
import { jobFor } from "../project/job";
import { SourceStore } from "../project/sourceStore";
import { finish, update } from "./interpret";
import { environmentOf } from "./interpretFile";
import { Interpreter } from "./interpreter";
import { Model } from "./model";
import { Scope } from "./scope";
import { placeOf } from "./site";

const [JOB, CALLED] = ["/nowhere/job.madx", "/nowhere/called.madx"];
const job = jobFor(JOB);

function storeWith(texts, store = new SourceStore()) {
  store.setOverlay(JOB, texts[0]);
  store.setOverlay(CALLED, texts[1] ?? "");
  return store;
}

const where = ({ file, start, end }) => `${file.path} ${file.text.length} ${start}-${end}`;
const shown = (value) => (typeof value === "object" ? `${value.reason} ${value.likely}` : value);

/** All that a user can see of an analysis, with the values at some steps on the way. */
function describeAnalysis({ model, findings }) {
  const valuesAt = (scope) => [
    model.variables.keys().map((key) => [key, shown(scope.valueOf(key)), model.usedVariables.has(key)]),
    model.elements.keys().flatMap((key) => {
      const element = scope.element(key);
      return element?.site ? [[key, ...["l", "k1", "angle"].map((name) => shown(scope.number(element, name)))]] : [];
    }),
    model.sequences.keys().map((key) => scope.sequence(key)?.placements.map((each) => [each.key, each.occurrence])),
    model.beams.keys().map((key) => shown(scope.beamValue(scope.beam(key), "pc"))),
  ];
  return JSON.stringify({
    findings: findings.map((finding) => ({
      ...finding,
      place: where(finding.place),
      related: finding.related.map(({ place, message }) => [where(place), message]),
    })),
    values: [0.3, 0.7, 1].map((part) =>
      valuesAt(new Scope(model, model.trace[Math.floor(part * model.trace.length)]?.step)),
    ),
    trace: model.trace.slice(0, 500).map((site) => [where(placeOf(site)), site.uncertainty?.reason]),
    layouts: model.uses.map(({ layout }) => layout.nodes.map((node) => [node.element.key, node.centre, node.length])),
    commands: model.commands.map(({ name, use }) => [name, model.trace.indexOf(use?.site)]),
    exits: model.exits.map(({ step }) => model.sitesAfter(step).length),
  });
}

const replacing = (pattern, replacement) => (choice) => (text) => {
  const found = [...text.matchAll(pattern)];
  const match = found[choice % found.length];
  if (!match) return text;
  return text.slice(0, match.index) + replacement(match[0], found, choice) + text.slice(match.index + match[0].length);
};
const another = (_, found, choice) => found[(choice >> 8) % found.length][0];
const likelyEdits = [
  replacing(/(?<![\w.])\d/g, (_, __, choice) => String((choice >> 8) % 10)),
  replacing(/[a-z][\w.]*/gi, another),
  replacing(/:?=/g, (operator) => (operator === "=" ? ":=" : "=")),
  replacing(/^.*\n/gm, another),
  replacing(/^.*\n/gm, () => ""),
  replacing(/^/gm, () => "! A comment\n"),
  replacing(/call/g, () => " call"),
  replacing(/calle?d\./g, (name) => (name === "called." ? "calld." : "called.")),
].map((edit) => fc.nat().map(edit));

const seeds = fc.nat(10_000);
const jobs = fc.oneof(scripts, seeds.map(randomProgram), seeds.map(randomLattice));
const changes = fc.record({
  file: fc.nat(1),
  edit: fc.oneof(...likelyEdits, likelyEdits[0], edits),
  isInterrupted: fc.boolean(),
});

test("any series of edits gives the findings and values of a fresh analysis, and leaves earlier models alone", () => {
  const property = fc.property(jobs, fc.nat(), fc.array(changes, { minLength: 4, maxLength: 8 }), (text, cut, list) => {
    const lines = text.split(/(?<=\n)/);
    const call = ['call, file="called.madx";', 'if (1 > 0) { call, file="called.madx"; }'][cut % 2];
    const texts = [`${call}\n${lines.splice(cut % lines.length).join("")}`, lines.join("")];
    const store = storeWith(texts);
    let analysis = finish(analyseInSteps(job, store, {}));
    let before = describeAnalysis(analysis);
    for (const { file, edit, isInterrupted } of list) {
      texts[file] = edit(texts[file]);
      const steps = analyseInSteps(job, storeWith(texts, store), {}, analysis);
      if (isInterrupted) {
        for (let count = 0; count < 20; count++) steps.next();
        expect(describeAnalysis(analysis)).toBe(before);
      } else {
        before = describeAnalysis((analysis = finish(steps)));
        expect(before).toBe(describeAnalysis(finish(analyseInSteps(job, storeWith(texts), {}))));
      }
    }
  });
  fc.assert(property, { seed: Number(process.env.MADXW_SEED ?? 13), numRuns: Number(process.env.MADXW_RUNS ?? 60) });
});

const RING = `n = 0;
while (n < 3) { n = n + 1; }
k = 0.1;
kd = -k;
q: quadrupole, l=1, k1:=k;
ring: sequence, l=5;
q, at=2;
endsequence;
beam;
use, sequence=ring;
`;

test("an edit executes only what depends on it", () => {
  const store = storeWith([RING]);
  const first = update(job, environmentOf(job, store));
  const second = update(
    job,
    environmentOf(job, storeWith([RING.replace("k = 0.1", "added = 1;\nk = 0.25")], store)),
    first,
  );
  const executed = second.fileStatements.filter((each) => each.record && !first.fileStatements.includes(each));
  // The parser reads a block again when the line after it changes.
  expect(executed.map(({ site: { statement } }) => statement.target?.key ?? statement.kind).join()).toBe(
    "while,added,k,kd",
  );
  expect(second.uses[0]).toBe(first.uses[0]);
  expect([first, second].map((model) => new Scope(model).valueOf("kd"))).toEqual([-0.1, -0.25]);
});

test.each(['call, file="called.madx";', 'if (1 > 0) { call, file="called.madx"; }'])(
  "a called file is not executed again when `%s` is edited, broken and mended",
  (line) => {
    const store = new SourceStore();
    const edited = [line, ` ${line}`, line.replace("called", "calle"), line.replace("call,", "cal,"), line];
    let model;
    const models = edited.map(
      (text) => (model = update(job, environmentOf(job, storeWith([text, RING], store)), model)),
    );
    expect(models.map(({ uses }) => uses.length)).toEqual([1, 1, 0, 0, 1]);
    expect(model.uses[0]).toBe(models[0].uses[0]);
    expect(placeOf(model.uses[0].site.caller).start).toBe(line.indexOf("call"));
  },
);

test("the state can be had at any step, also inside a loop", () => {
  const environment = environmentOf(job, storeWith([RING]));
  const whole = update(job, environment);
  const at = (index) => update(job, { ...environment, lastStep: whole.trace[index].step }, whole);
  expect(new Scope(at(3)).valueOf("n")).toBe(2);
  expect([at(9), whole].map(({ state }) => state.openSequence?.name)).toEqual(["ring", undefined]);
});

test("each edit of a sequence can be read later", () => {
  const text = `${RING}m: marker;\nseqedit, sequence=ring;\ninstall, element=m, at=4;\nremove, element=q;\nendedit;\n`;
  const model = update(job, environmentOf(job, storeWith([text])));
  const members = (step) => new Scope(model, model.trace.at(-step).step).sequence("ring").placements.slice(1, -1);
  expect([4, 3, 2].map((step) => members(step).map(({ key }) => key))).toEqual([["q"], ["q", "m"], ["m"]]);
});

// A plain field misses the statements that are replayed. docs/model.md says where a new one belongs.
test("nothing is kept outside the store but what is listed here", () => {
  const model = new Model(job);
  const plainFields = (object) => Object.keys(object).filter((key) => object[key]?.store !== model.store);
  expect(plainFields(model).sort().join(" ")).toBe(
    "fileStatements files incidents job lastStep questions start state store unexecuted unexecutedNames",
  );
  expect(
    plainFields(new Interpreter(model, {}, undefined))
      .sort()
      .join(" "),
  ).toBe("loopDepth madeUnknown noted outside report reuse running scope state workingDirectory");
});
