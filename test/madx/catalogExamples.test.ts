import { describe, expect, test } from "vitest";
import {
  commandNames,
  constants,
  elementClassNames,
  functionNames,
  lookupFunctionNames,
} from "../../core/catalog/catalog";
import {
  commandReference,
  constantReference,
  functionReference,
  keywordNames,
  keywordReference,
} from "../../core/catalog/reference";
import { runAfterRing } from "./catalogRing";

const topics = [
  ...[...commandNames(), ...elementClassNames()].map((name) => [name, commandReference(name)]),
  ...[...functionNames, ...lookupFunctionNames].map((name) => [name, functionReference(name)]),
  ...[...constants.keys()].map((name) => [name, constantReference(name)]),
  ...keywordNames().map((name) => [name, keywordReference(name)]),
].filter(([, topic]) => topic.example);

describe("the reference's examples", () => {
  test("the common commands and classes, and all functions, have one", () => {
    const common =
      `beam use twiss select match vary constraint global lmdif call option value print survey plot makethin
      seqedit install save track start run ealign efcomp correct create fill write readtable exec savebeta sequence
      aperture emit ptc_twiss ptc_track drift marker sbend rbend quadrupole sextupole octupole multipole solenoid
      rfcavity hkicker vkicker kicker monitor collimator if while macro line`.split(/\s+/);
    const covered = topics.map(([name]) => name);
    expect([...common, ...functionNames, ...lookupFunctionNames].filter((name) => !covered.includes(name))).toEqual([]);
  });

  test("each shows what it is about", () => {
    expect(topics.filter(([name, { example }]) => !example.includes(name)).map(([name]) => name)).toEqual([]);
  });

  // A command may change what the next example relies on, so each has a run of its own. The others share one.
  const isCommand = ([name]) => commandNames().includes(name);
  const commandRuns = new Map(topics.filter(isCommand).map(([name, { example }]) => [example, name]));
  const sharedRun = topics
    .filter((topic) => !isCommand(topic))
    .map(([, { example }]) => example)
    .join("\nuse, sequence=ring;\n");
  const runs = [...commandRuns, [sharedRun, "classes, functions, constants and keywords"]];

  test.each(runs.map(([example, name]) => [name, example]))("%s: no warning", (_, example) => {
    const { outcome, log } = runAfterRing(example);
    expect(outcome, log).toBe("silent");
    if (example.includes("endmatch")) expect(Number(/"TAR" SET TO +(\S+)/.exec(log)[1])).toBeLessThan(1e-6);
  });
});
