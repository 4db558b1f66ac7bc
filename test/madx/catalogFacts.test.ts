// The facts that are written by hand, held against the real MAD-X. The generated ones have their own test of drift.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { allowedValues, apertureTypes, onOtherValue, particleNames } from "../../core/catalog/allowedValues";
import { commandNames, constants, elementClassNames, findCommand, functionNames } from "../../core/catalog/catalog";
import { attributeReference, headerReference } from "../../core/catalog/reference";
import { runAfterRing } from "./catalogRing";

const printed = (log) => [...log.matchAll(/= +(\S+) ;$/gm)].map(([, number]) => Number(number));

test("the executable has the commands, attributes and constants that cpymad reported", () => {
  const names = [...commandNames(), ...elementClassNames()];
  const { log } = runAfterRing(names.map((name) => `help, ${name};`).join("\n"));
  const listed = log
    .split("command: ")
    .slice(1)
    .map((text) => [/\w+/.exec(text)[0], [...text.matchAll(/parameter: (\w+)/g)].map(([, name]) => name)]);
  expect(listed).toEqual(names.map((name) => [name, [...findCommand(name).attributes.keys()]]));

  const physical = [...constants].filter(([name]) => name !== "version");
  const values = runAfterRing(`set, format=".17g";\nvalue, ${physical.map(([name]) => name).join(", ")};`).log;
  expect(printed(values)).toEqual(physical.map(([, value]) => value));
});

test("the functions exist, and another name does not", () => {
  expect(runAfterRing([...functionNames].map((name) => `y = ${name}(0.5);`).join("\n")).outcome).toBe("silent");
  expect(runAfterRing("y = sign(0.5);").outcome).toBe("warning");
});

describe("sets of values", () => {
  const distorted =
    "use, sequence=ring;\nselect, flag=error, class=qf;\nealign, dx:=1e-3*gauss(), dy:=1e-3*gauss();\ntwiss;";
  const inPtc = (statement) => `ptc_create_universe;\nptc_create_layout;\n${statement}\nptc_end;`;
  const uses = [
    ["sequence", "refer", (value) => `s.${value}: sequence, l=4, refer=${value};\nqf, at=2;\nendsequence;`],
    [
      "makethin",
      "style",
      (value) =>
        `s.${value}: line=(qf, d);\nuse, sequence=s.${value};\nselect, flag=makethin, slice=2;\nmakethin, sequence=s.${value}, style=${value};`,
    ],
    ["correct", "mode", (value) => `${distorted}\ncorrect, mode=${value};`],
    ["correct", "flag", (value) => `${distorted}\ncorrect, flag=${value}, ncorr=2, corrlim=100;`],
    ["usekick", "status", (value) => `usekick, status=${value};`],
    ["option", "rand", (value) => `option, rand=${value};`],
    ["ptc_eplacement", "refframe", (value) => inPtc(`ptc_eplacement, range=middle, refframe=${value};`)],
    ["ptc_printframes", "format", (value) => inPtc(`ptc_printframes, file=frames, format=${value};`)],
  ];

  test.each(uses)("%s takes the listed values of %s, and treats another as recorded", (command, attribute, use) => {
    const { outcome, log } = runAfterRing(allowedValues(command, attribute).map(use).join("\n"));
    expect(outcome, log).toBe("silent");
    expect(runAfterRing(use("other")).outcome).toBe(onOtherValue(command, attribute));
  });

  test("the particles and aperture types are built in", () => {
    const beams = particleNames.map((name) => `beam, particle=${name};`);
    const markers = apertureTypes.map(
      (type) => `m.${type}: marker, apertype=${type}, aperture={0.02, 0.02, 0.01, 0.015};`,
    );
    expect(runAfterRing([...beams, ...markers].join("\n")).outcome).toBe("silent");
  });
});

test("TWISS responds to no attribute that is marked as unused or as PTC's, and to each main one", () => {
  const powered = {
    sbend: "angle=0.1, e1=0.1, fint=0.5, hgap=0.02",
    quadrupole: "k1=0.1",
    sextupole: "k2=1",
    octupole: "k3=100",
    solenoid: "ks=0.1",
    hkicker: "kick=1e-3",
  };
  const trials = Object.entries(powered).flatMap(([name, strengths]) =>
    [...findCommand(name).attributes.values()]
      .map((attribute) => ({
        name,
        strengths,
        attribute,
        relevance: attributeReference(name, attribute.name).relevance,
      }))
      .filter(({ attribute, relevance }) => relevance !== "other" && attribute.type !== "string")
      // `ksi` counts only for a solenoid of no length.
      .filter(({ attribute }) => attribute.name !== "ksi"),
  );
  const sample = { logical: "true", integer: "2", real: "0.3", realArray: "{0.01, 0.01, 0.01}" };
  const probe = (
    label,
    definition,
  ) => `${label}: ${definition};\nl.${label}: line=(${label});\nuse, sequence=l.${label};
twiss, betx=10, bety=10, x=1e-2, y=2e-2;\nprobe = table(twiss, ${label}, px) + pi*table(twiss, ${label}, py) + table(twiss, ${label}, x);\nvalue, probe;`;
  const script = trials.flatMap(({ name, strengths, attribute }, n) => [
    probe(`a${n}`, `${name}, l=1, ${strengths}`),
    probe(`b${n}`, `${name}, l=1, ${strengths}, ${attribute.name}=${sample[attribute.type]}`),
  ]);
  const values = printed(runAfterRing(`option, -twiss_print;\n${script.join("\n")}`).log);
  expect(values).toHaveLength(2 * trials.length);
  const wrong = trials.filter(({ relevance }, n) => (values[2 * n] !== values[2 * n + 1]) !== (relevance === "main"));
  expect(wrong.map(({ name, attribute }) => `${name}.${attribute.name}`)).toEqual([]);
});

test("every value in the header of a twiss, aperture or PTC table is explained", () => {
  const { cwd } = runAfterRing(
    'twiss, file="a";\naperture, range=qf[1]/qd[1], file="b";\nptc_create_universe;\nptc_create_layout, model=2;\nptc_twiss, icase=5, file="c";\nptc_end;',
  );
  const names = ["a", "b", "c"].flatMap((file) =>
    [...readFileSync(join(cwd, file), "utf8").matchAll(/^@ (\S+)/gm)].map(([, name]) => name),
  );
  expect(names.length).toBeGreaterThan(150);
  expect(names.filter((name) => !headerReference(name))).toEqual([]);
});
