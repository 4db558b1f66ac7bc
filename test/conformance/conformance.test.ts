// Small scripts with what MAD-X 5.09.03 did with each. `madx` and `values` were observed; `expect` is model-labelled.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { agree, analyse } from "../support/analysis";

describe.each(readdirSync(__dirname).filter((file) => file.endsWith(".json")))("%s", (file) => {
  test.each(JSON.parse(readFileSync(join(__dirname, file), "utf8")))("$id", (sample) => {
    const { alarms, value, path } = analyse(sample.source, sample.files);
    const shown = alarms.map(({ place, message }) => `${place.file.positionAt(place.start).line + 1}: ${message}`);
    if (sample.expect === "quiet") expect(shown).toEqual([]);
    if (sample.expect === "flag") {
      const covering = alarms.filter(({ place }) => {
        const { start, end } = place.file.rangeOf(place);
        return place.file.path === path && start.line < sample.line && sample.line <= end.line + 1;
      });
      expect(covering.length, `line ${sample.line} among ${JSON.stringify(shown)}`).toBeGreaterThan(0);
    }
    const mustKnow = sample.expect === "quiet" && !sample.needsRun;
    const wrong = Object.entries(sample.values ?? {}).filter(([name, theirs]) =>
      value(name) === null ? mustKnow : !agree(value(name), theirs),
    );
    expect(wrong.map(([name, theirs]) => `${name} is ${theirs}, not ${value(name)}`)).toEqual([]);
  });
});
