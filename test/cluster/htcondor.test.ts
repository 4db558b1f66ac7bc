// There is no pool. HTCondor's own bindings read the submit file, and each task runs as on a node with no shared disk.
import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { madxw } from "../support/cli";
import { madxExecutable, tempFolder } from "../support/paths";
import { askPython, studyFolder } from "../support/studies";

const READ_JOBS = `
import os
os.environ["CONDOR_CONFIG"] = "/dev/null"
import htcondor2 as htcondor, classad2 as classad
submit = htcondor.Submit(given)
result = []
for item in submit.itemdata():
    for key, value in (item if isinstance(item, dict) else {"task": item}).items(): submit[key] = value
    result.append({key.lower(): submit.expand(key) for key in submit.keys()})
classad.ExprTree(result[0]["periodic_remove"])`;

test("the submit file gives each task all that it needs, and the results are those of one machine", () => {
  const cwd = studyFolder();
  // These two only take the place of the queue.
  const bin = tempFolder({ condor_submit: "#!/bin/sh\n", condor_q: "#!/bin/sh\n" });
  for (const name of readdirSync(bin)) chmodSync(join(bin, name), 0o755);
  const env = { ...process.env, MADX: madxExecutable(), PATH: `${bin}:${process.env.PATH}` };
  const executor = { name: "htcondor", tasks: 2, queue: "espresso", time: "00:20:00", memory: "2G" };
  const scan = {
    kind: "scan",
    job: "ring.madx",
    variables: { kqf: [0.46, 0.47, 0.48] },
    results: { Q1: "table(summ, q1)" },
  };
  writeFileSync(join(cwd, "it.study.json"), JSON.stringify({ version: 1, ...scan, executor }));
  const study = (...args) => madxw(["study", "it.study.json", ...args], { cwd, env });
  expect(study("--detach").status).toBe(0);

  const folder = join(cwd, "it.results/.madxw-cluster");
  const jobs = askPython(
    READ_JOBS,
    readFileSync(
      join(
        folder,
        readdirSync(folder).find((name) => name.endsWith(".sub")),
      ),
      "utf8",
    ),
  );
  expect(jobs).toMatchObject(
    [1, 2].map((task) => ({ arguments: `${task}`, request_memory: "2048", "my.jobflavour": '"espresso"' })),
  );
  const sources = join(dirname(cwd), "fodo");
  renameSync(sources, `${sources}.away`);
  for (const job of jobs) {
    const node = tempFolder();
    for (const path of [job.executable, ...job.transfer_input_files.split(", ")])
      cpSync(join(folder, path), join(node, basename(path)), { recursive: true });
    execFileSync(join(node, basename(job.executable)), [job.arguments], { cwd: node });
    cpSync(join(node, job.transfer_output_files), join(folder, job.transfer_output_files), { recursive: true });
  }
  renameSync(`${sources}.away`, sources);
  expect([study().status, study("--executor", "local", "--out", "here").status]).toEqual([0, 0]);
  expect(readFileSync(join(cwd, "it.results/scan.tfs"), "utf8")).toBe(readFileSync(join(cwd, "here/scan.tfs"), "utf8"));
});
