import { writeFileSync } from "node:fs";
import { relative } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { analyseFile } from "../../test/support/analysis";
import { edits, scripts } from "../../test/support/damage";
import { analysed } from "../../test/support/fixture";
import { checkPaths } from "./batchCheck";

const codes = ({ findings }) => findings.filter(({ severity }) => severity !== "hint").map(({ code }) => code);
const jobOf = ({ model: { job } }, folder) => relative(folder, job.file) + (job.isFragment ? " (fragment)" : "");

const PROJECT = `
//- optics/ring.str
kqd = -kqf;
//- near.madx
kqf = 1;
call, file="optics/ring.str";
//- far/away/other.madx
system, "ln -s ../../optics db";
call, file="db/ring.str";
//- dead.madx
if (1 > 2) { call, file="optics/ring.str"; };
`;

test("a file is judged in the nearest job that really calls it, or in the one chosen", async () => {
  const { snapshot, workspace, path, folder } = await analysed(PROJECT);
  const file = path("optics/ring.str");
  expect([jobOf(snapshot, folder), codes(snapshot)]).toEqual(["near.madx", []]);
  expect(await workspace.finder.callersOf(file)).toEqual(["dead.madx", "near.madx", "far/away/other.madx"].map(path));
  workspace.chooseJob(file, path("far/away/other.madx"));
  expect(codes(await workspace.settled(file))).toEqual(["undefined-name"]);
  workspace.chooseJob(file, file);
  expect(jobOf(await workspace.settled(file), folder)).toBe("optics/ring.str (fragment)");
});

test("a .madx that leans on a job that is not here is a fragment, unless it is chosen as a job", async () => {
  const toolkit = `
//- tools/knob.madx
k = 2 * k.outside;
//- tools/cycle.madx
seqedit, sequence=b1; endedit; seqedit, sequence=b2; endedit;
//- slip.madx
twis;
//- job.madx
call, file="/afs/tools/knob.madx";
`;
  const { workspace, path, folder } = await analysed(toolkit);
  const judge = async (file) => {
    const snapshot = await workspace.settled(path(file));
    return [jobOf(snapshot, folder), ...new Set(codes(snapshot))].join(" ");
  };
  expect(await judge("tools/knob.madx")).toBe("tools/knob.madx (fragment)");
  expect(await judge("tools/cycle.madx")).toBe("tools/cycle.madx (fragment)");
  expect(await judge("slip.madx")).toBe("slip.madx unknown-command");
  const codesIn = async (target) => (await checkPaths([target], undefined)).findings.map(({ code }) => code);
  expect(await codesIn(folder)).toEqual(["missing-file", "unknown-command"]);
  expect(await codesIn(path("tools/knob.madx"))).toEqual(["undefined-name"]);
  workspace.chooseJob(path("tools/knob.madx"), path("tools/knob.madx"));
  expect(await judge("tools/knob.madx")).toBe("tools/knob.madx undefined-name");
});

test("a job that madx.json lists comes first", async () => {
  const { snapshot, folder } = await analysed(`${PROJECT}//- madx.json\n{ "jobs": ["far/away/other.madx"] }`);
  expect(jobOf(snapshot, folder)).toBe("far/away/other.madx");
});

test("unsaved edits and changes on disk reach the files that depend on them", async () => {
  const { workspace, path } = await analysed(PROJECT);
  const [file, job] = [path("optics/ring.str"), path("near.madx")];
  workspace.setText(job, 'call, file="optics/ring.str";\n');
  expect(codes(await workspace.settled(file))).toEqual(["undefined-name"]);
  workspace.close(job);
  expect(codes(await workspace.settled(file))).toEqual([]);
  writeFileSync(job, 'call, file="new.txt"; call, file="optics/ring.str";\n');
  workspace.changedOnDisk([job]);
  expect(codes(await workspace.settled(file))).toEqual(["missing-file"]);
  writeFileSync(path("new.txt"), "kqf = 2;\n");
  workspace.changedOnDisk([path("new.txt")]);
  expect(codes(await workspace.settled(file))).toEqual([]);
});

test("a fragment finds its job when the CALL is typed", async () => {
  const { snapshot, workspace, path, folder } = await analysed("//- a.str\nb = a;\n//- job.madx\n");
  expect(jobOf(snapshot, folder)).toBe("a.str (fragment)");
  workspace.setText(path("job.madx"), "");
  await workspace.settled(path("job.madx"));
  workspace.setText(path("job.madx"), 'call, file="a.str";\n');
  await workspace.settled(path("job.madx"));
  expect(jobOf(await workspace.settled(path("a.str")), folder)).toBe("job.madx");
});

test("a quick snapshot answers from the last analysis, with offsets carried across the edit", async () => {
  const { workspace, path } = await analysed("a = 1;\nb = a;\na = 2;\n");
  const text = "! new\na = 1;\nb = a;\na = 2;\n";
  workspace.setText(path("job.madx"), text);
  const quick = await workspace.snapshot(path("job.madx"));
  expect([quick.isCurrent, quick.scopeAt(text.indexOf("b =")).valueOf("a")]).toEqual([false, 1]);
});

test("after random edits of a job and the file it calls, the running analysis equals a fresh one", async () => {
  const { workspace, path } = await analysed("//- job.madx\n//- other.madx\n");
  const describe = (findings) =>
    findings.map(({ place, code, message, fix }) => [place.file.path, place.start, place.end, code, message, fix]);
  const property = fc.asyncProperty(
    scripts,
    scripts,
    fc.array(fc.tuple(fc.boolean(), edits), { maxLength: 4 }),
    async (job, other, changes) => {
      const texts = { "job.madx": `call, file="other.madx";\n${job}`, "other.madx": other };
      workspace.chooseJob(path("job.madx"), path("job.madx"));
      for (const [isJob, change] of [[true, String], [false, String], ...changes]) {
        const name = isJob ? "job.madx" : "other.madx";
        // A mark at the very start would be the file's encoding, which an editor's text does not show.
        texts[name] = change(texts[name]).replace(/^\ufeff+/, "");
        writeFileSync(path(name), texts[name]);
        workspace.setText(path(name), texts[name]);
        const { findings } = await workspace.settled(path("job.madx"));
        expect(describe(findings)).toEqual(describe(analyseFile(path("job.madx")).findings));
      }
    },
  );
  await fc.assert(property, { seed: 2, numRuns: Number(process.env.MADXW_RUNS ?? 100) });
});
