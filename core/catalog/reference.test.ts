import { describe, expect, test } from "vitest";
import { allowedValues, particleNames, suggestedValues } from "./allowedValues";
import {
  commandNames,
  constants,
  elementClassNames,
  findCommand,
  functionNames,
  lookupFunctionNames,
  predefinedVariables,
} from "./catalog";
import { builtInTableNames, derivedColumns, tableColumns } from "./columns";
import {
  attributeReference,
  columnReference,
  commandReference,
  constantReference,
  functionReference,
  headerReference,
  keywordNames,
  keywordReference,
  mainAttributes,
} from "./reference";
import { commandEntries } from "./reference/commands";
import { elementEntries } from "./reference/elements";
import { sharedAttributes } from "./reference/elements/sharedAttributes";
import { details } from "./reference/notes";

const names = [...commandNames(), ...elementClassNames()];
const entries = { ...commandEntries, ...elementEntries };
const attributes = names.flatMap((command) =>
  [...findCommand(command).attributes.values()].map(({ name, type }) => ({
    id: `${command}.${name}`,
    command,
    name,
    type,
    reference: attributeReference(command, name),
  })),
);
const ids = (list) => list.map(({ id }) => id);
const isProse = (text) =>
  typeof text === "string" && /\S+ \S+.*\.$/.test(text) && !/\bthe \S+ attribute\b|TODO|undefined/i.test(text);

describe("no gaps", () => {
  test("every command and class has a summary, and nothing else has", () => {
    expect(Object.keys(entries).sort()).toEqual([...names].sort());
    expect(names.filter((name) => !isProse(commandReference(name).summary))).toEqual([]);
  });

  test("every attribute has a meaning", () => {
    expect(attributes.length).toBeGreaterThan(3000);
    expect(ids(attributes.filter(({ reference }) => !isProse(reference?.meaning)))).toEqual([]);
  });

  test("every number has a unit or a list of codes", () => {
    const numeric = attributes.filter(({ type }) => /real|integer|constraint/.test(type));
    const lacking = numeric.filter(({ command, name }) => {
      const note = details(entries[command].attributes?.[name] ?? sharedAttributes[name]);
      return !note.unit && !note.values;
    });
    expect(ids(lacking)).toEqual([]);
  });

  test("every value on offer is explained, and every explained word is on offer", () => {
    const unequal = attributes.filter(({ command, name, type }) => {
      const { values = {} } = details(entries[command].attributes?.[name] ?? sharedAttributes[name]);
      const offered = suggestedValues(command, name) ?? [];
      return type === "string" && String(Object.keys(values).sort()) !== String([...offered].sort());
    });
    expect(ids(unequal)).toEqual([]);
  });

  test("a default is among the listed values", () => {
    const listed = attributes.filter(({ reference }) => reference.values);
    const odd = listed.filter(({ command, name, reference }) => {
      const value = findCommand(command).attributes.get(name).default;
      return value !== undefined && !reference.values.some((entry) => entry.value === String(value));
    });
    expect(listed.length).toBeGreaterThan(100);
    expect(ids(odd)).toEqual([]);
  });

  test("the main attributes exist and have an effect", () => {
    const wrong = names.flatMap((command) =>
      mainAttributes(command)
        .filter((name) => !attributeReference(command, name)?.meaningful)
        .map((name) => `${command}.${name}`),
    );
    expect(wrong).toEqual([]);
  });

  test("every function, constant and keyword has a summary", () => {
    const summaries = [
      ...[...functionNames, ...lookupFunctionNames].map((name) => [name, functionReference(name)?.summary]),
      ...[...constants.keys(), ...predefinedVariables.keys()].map((name) => [name, constantReference(name)?.summary]),
      ...keywordNames().map((name) => [name, keywordReference(name).summary]),
    ];
    expect(summaries.filter(([, summary]) => !isProse(summary))).toEqual([]);
    expect(keywordNames()).toEqual(
      expect.arrayContaining("if elseif else while macro line const real int shared".split(" ")),
    );
  });

  test("every column of every table has a meaning", () => {
    const columns = [
      ...builtInTableNames().flatMap((table) => tableColumns(table).map((column) => [table, column])),
      ...derivedColumns.map((column) => ["twiss", column]),
    ];
    expect(columns.filter(([table, column]) => !isProse(columnReference(table, column)?.meaning))).toEqual([]);
  });

  test.each(["twiss", "summ", "survey", "track", "trackloss", "aperture", "error"])(
    "every number in %s has a unit",
    (table) => {
      const lacking = tableColumns(table).filter((column) => {
        const { unit, dimensionless } = columnReference(table, column);
        return !unit && !dimensionless;
      });
      const textOrFree = ["name", "keyword", "parent", "comments", "apertype", "element", "kmax", "kmin", "calib"];
      expect(lacking.filter((column) => !textOrFree.includes(column))).toEqual([]);
    },
  );
});

describe("look-up", () => {
  test("one name means different things in different places", () => {
    expect(attributeReference("rfcavity", "freq").unit).toBe("MHz");
    expect(attributeReference("hacdipole", "freq")).toMatchObject({ dimensionless: true });
    expect(attributeReference("elseparator", "ex").unit).toBe("MV/m");
    expect(attributeReference("beam", "ex").unit).toBe("m");
    expect(columnReference("SURVEY", "X").meaning).toContain("Global");
    expect(columnReference("track.obs0001.p0002", "e").unit).toBe("GeV");
    expect(headerReference("ALFA").meaning).not.toBe(columnReference("twiss", "alfa").meaning);
  });

  test("units of indexed terms follow from their coordinates", () => {
    const unit = (column) => columnReference("twiss", column).unit;
    expect(["re12", "re21", "re11", "re56", "sig11", "sig12", "k0l", "k2l", "k12sl"].map(unit)).toEqual([
      "m",
      "m⁻¹",
      undefined,
      "m",
      "m²",
      "m",
      "rad",
      "m⁻²",
      "m⁻¹²",
    ]);
    expect(attributeReference("matrix", "tm211").unit).toBe("m⁻²");
  });

  test("relevance tells what a class uses from what it accepts", () => {
    const relevance = (name) => attributeReference("quadrupole", name).relevance;
    expect(["k1", "aperture", "knl"].map(relevance)).toEqual(["main", "other", "ptc"]);
    expect(attributeReference("marker", "kill_ent_fringe")).toMatchObject({ relevance: "none", meaningful: false });
    expect(attributeReference("sbend", "fcsr").undocumented).toBe(true);
  });

  test("a table of unknown kind gets the usual meanings, and no far-fetched ones", () => {
    expect(columnReference(undefined, "BETX").unit).toBe("m");
    expect(columnReference("user", "energy").unit).toBe("GeV");
    expect(columnReference("user", "k1")).toBeUndefined();
    expect(columnReference("survey", "betx")).toBeUndefined();
  });

  test("names that MAD-X does not know have no entry", () => {
    expect(attributeReference("drift", "aperture")).toBeUndefined();
    for (const lookUp of [
      findCommand,
      commandReference,
      functionReference,
      constantReference,
      keywordReference,
      headerReference,
      tableColumns,
    ]) {
      expect([lookUp("constructor"), lookUp("__proto__"), lookUp("")]).toEqual([undefined, undefined, undefined]);
    }
  });

  test("open sets are offered and never enforced", () => {
    for (const [command, name] of [
      ["beam", "particle"],
      ["marker", "apertype"],
      ["select", "flag"],
    ]) {
      expect(suggestedValues(command, name).length).toBeGreaterThan(5);
      expect(allowedValues(command, name)).toBeUndefined();
    }
    expect(particleNames.map((name) => Math.abs(findCommand(name).attributes.get("charge").default))).toEqual(
      Array(7).fill(1),
    );
  });
});
