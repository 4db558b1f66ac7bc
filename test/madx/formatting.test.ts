// The real MAD-X must say the same about a script before and after it is formatted or a name in it is renamed.
import { execFile } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { applyEdits } from "../../core/checks/fixes";
import { formatText } from "../../server/features/formatting/formatText";
import { rename } from "../../server/features/rename/rename";
import { Workspace } from "../../server/features/workspace";
import { bareMadx } from "../support/bareMadx";
import { SAMPLE, SAMPLE_FILES } from "../support/navigationSample";
import { madxExecutable, root, tempFolder } from "../support/paths";
import { randomProgram } from "../support/randomPrograms";
import { tokensOf, untidy } from "../support/untidy";

const folder = join(root, "test/conformance");
const cases = readdirSync(folder)
  .filter((name) => name.endsWith(".json"))
  .flatMap((name) => JSON.parse(readFileSync(join(folder, name), "utf8")));
/** MAD-X is slow to start, so it runs one in this many of the scripts with other blanks. */
const STRIDE = Number(process.env.MADXW_FORMAT_STRIDE ?? 8);

/** The log, and the final value of every word of the script. Blanks are left out, as messages quote the script. */
function outcome(files) {
  const words = new Set(
    Object.values(files)
      .join("\n")
      .toLowerCase()
      .match(/(?<![\w.])[a-z][\w.]{0,40}(?![\w.])/g),
  );
  const report = [...words].map((word) => `if (exist(${word}) > 0) { value, ${word}; }\n`).join("");
  const main = `option, -echo;\ncall, file="job.madx";\nset, format="24.17g";\n${report}`;
  const options = { cwd: tempFolder({ ...files, "main.madx": main }), encoding: "latin1", timeout: 20_000 };
  return new Promise((resolve) =>
    execFile(madxExecutable(), ["main.madx"], options, (error, log) =>
      resolve(`${error?.code ?? error?.signal}\n${log.replace(/Execution date.*|[ \t]/g, "")}`),
    ),
  );
}

/** Returns whether there was anything to format. */
async function expectSameOutcome(label, files, { run = true, options } = {}) {
  const formatted = Object.fromEntries(
    Object.entries(files).map(([name, text]) => [name, name.endsWith(".tfs") ? text : formatText(text, options)]),
  );
  const changed = Object.keys(files).filter((name) => formatted[name] !== files[name]);
  for (const name of changed) {
    expect.soft(tokensOf(formatted[name]), label).toBe(tokensOf(files[name]));
    expect.soft(formatText(formatted[name], options), label).toBe(formatted[name]);
  }
  if (changed.length && run) {
    const [before, after] = await Promise.all([outcome(files), outcome(formatted)]);
    expect.soft(after, `${label}\n${files["job.madx"]}\n${formatted["job.madx"]}`).toBe(before);
  }
  return changed.length > 0;
}

test("the conformance cases, as they are and with other blanks", { timeout: 900_000 }, async () => {
  let changed = 0;
  for (const [index, { id, source, files, madx }] of cases.entries()) {
    for (let round = 0; round <= 1; round++) {
      const job = round ? untidy(source, index) : source;
      changed += await expectSameOutcome(
        `${id} ${round}`,
        { ...files, "job.madx": job },
        { run: madx !== "hang" && (!round || index % STRIDE === 0) },
      );
    }
  }
  expect(changed).toBeGreaterThan(200);
});

test("jobs with macros, loops and tables, indented by blanks and by tabs", { timeout: 900_000 }, async () => {
  let changed = 0;
  for (let seed = 1; seed <= 40 / STRIDE; seed++) {
    const options = { indentation: { tabSize: 4, insertSpaces: seed % 2 === 0 } };
    for (const text of [SAMPLE, randomProgram(seed)])
      changed += await expectSameOutcome(
        `seed ${seed}`,
        { ...SAMPLE_FILES, "job.madx": untidy(text, seed) },
        { options },
      );
  }
  expect(changed).toBeGreaterThan(8);
});

test("blanks beside signs, brackets and unquoted text", async () => {
  const job = `a=2;n=3;m(xx,yy):macro={r.yy=xx;};e( ):macro={ev=1;};
if( -a<-1&&-a>-3 ){c1=1;}else  if(a==-2||(a)<>(3)){c1=2;}
if(a<=+2){c2=1;}
exec,m( -1,2);exec,m( +1 ,3 );exec,m($a,$n);exec,e( );
d:drift,l= 1;q:multipole,knl={ -0,-0.1 ,,1},ksl= {0};
l1:line=( -d,2*( q,-d ) ,d);l2( u,v ):line =( u,-v );l3:line= (l2( l1,d ));
beam;use,period=l3,range=#s/#e;
twiss,betx=1,bety=1,deltap=0,0.001;
twiss,betx=1,bety=1,deltap= -0.001:0.001:0.001;
value,-a,table(twiss,d,s),q->k1l,(1),-(2);
printf,text="%g %g",value=-a,-n;
set,format="9.3f","4d";show,l1,q;
`;
  expect(await expectSameOutcome("signs", { "job.madx": job })).toBe(true);
  expect(await outcome({ "job.madx": job })).toContain("finishednormally");
});

test("a job computes the same after one rename upon another", async () => {
  const project = tempFolder(SAMPLE_FILES);
  const job = join(project, "job.madx");
  const values = () => {
    const { log, complaints } = bareMadx(job);
    expect(complaints).toEqual([]);
    return [...log.matchAll(/ = +(\S+) ;$/gm)].map(([, value]) => Number(value));
  };
  const before = values();
  expect(before.filter(Boolean)).toHaveLength(3);
  for (const [index, name] of [
    "ncell",
    "lq",
    "mq",
    "place",
    "pos",
    "ring",
    "start.mark",
    "qa",
    "kq",
    "count",
    "scan",
  ].entries()) {
    const workspace = new Workspace([project]);
    const snapshot = await workspace.settled(job);
    const offset = snapshot.file.text.search(new RegExp(`\\b${name}(?![\\w.])`));
    for (const { file, edits } of await rename(workspace, snapshot, offset, `Zz${index}z`))
      writeFileSync(file.path, applyEdits(file.text, edits));
    expect(readFileSync(job, "utf8")).not.toMatch(new RegExp(`\\b${name}(?![\\w.])`));
  }
  expect(values()).toEqual(before);
});
