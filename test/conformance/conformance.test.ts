// Small scripts with what MAD-X 5.09.03 did with each. `madx` and `values` were observed; the rest is model-labelled.
// A `flag` case names the `rule` that must cover its `line`. Any other alarm fails, unless `mayFlag` lists its rule.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { documentOf } from "../../core/literate/document";
import { scriptOfMarkdown } from "../../grammars/markdown/fences";
import { checkPaths } from "../../server/features/batchCheck";
import { fixPaths } from "../../server/features/batchFix";
import { agree, analyse } from "../support/analysis";

const isAlarm = ({ severity }) => severity === "error" || severity === "warning";

describe.each(readdirSync(__dirname).filter((file) => file.endsWith(".json")))("%s", (file) => {
  test.each(JSON.parse(readFileSync(join(__dirname, file), "utf8")))("$id", async (sample) => {
    const { alarms: own, value, path } = analyse(sample.source, sample.files);
    const alarms = sample.folder ? (await checkPaths([dirname(path)], undefined)).findings.filter(isAlarm) : own;
    const shown = (list) =>
      list.map(({ place, code, message }) => `${place.file.positionAt(place.start).line + 1} ${code}: ${message}`);
    if (sample.expect === "same-as-alone") {
      expect(own).not.toEqual([]);
      return expect(shown(alarms.filter(({ place }) => place.file.path === path))).toEqual(shown(own));
    }
    expect(alarms.length).toBeLessThanOrEqual(sample.atMost ?? Infinity);
    if (sample.docKeepsAsCode) {
      const code = scriptOfMarkdown(documentOf({ path, text: sample.source }));
      for (const line of sample.docKeepsAsCode) expect(code).toContain(sample.source.split("\n")[line - 1]);
    }
    const expected = alarms.filter(({ place, code }) => {
      const { start, end } = place.file.rangeOf(place);
      return (
        code === sample.rule && place.file.path === path && start.line < sample.line && sample.line <= end.line + 1
      );
    });
    if (sample.expect === "flag")
      expect(expected.length, `${sample.rule} on line ${sample.line}, among ${shown(alarms)}`).toBeGreaterThan(0);
    expect(shown(alarms.filter((alarm) => !expected.includes(alarm) && !sample.mayFlag?.includes(alarm.code)))).toEqual(
      [],
    );
    // An error says that MAD-X stops or loses a statement.
    if (sample.expect === "either") expect(shown(alarms.filter(({ severity }) => severity === "error"))).toEqual([]);

    const mustKnow = sample.expect === "quiet" && !sample.needsRun;
    const wrong = Object.entries(sample.values ?? {}).filter(([name, theirs]) =>
      value(name) === null ? mustKnow : !agree(value(name), theirs),
    );
    expect(wrong.map(([name, theirs]) => `${name} is ${theirs}, not ${value(name)}`)).toEqual([]);

    if (sample.afterFix !== "unchanged") return;
    await fixPaths([path], undefined);
    expect(readFileSync(path, "utf8")).toBe(sample.source);
  });
});
