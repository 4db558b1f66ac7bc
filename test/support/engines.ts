import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { findEngine } from "../../runner/madx/findEngine";
import { runJob } from "../../runner/madx/run";
import { madxExecutable, python, tempFolder } from "./paths";

export const executable = await findEngine({ configured: madxExecutable() });
export const cpymad = await findEngine({ configured: python });
export const engines = [executable, cpymad];

/** A stable ring of six lines, in use. */
export const RING = `kf = 0.3; kd = -0.3;
qf: quadrupole, l=1, k1:=kf;
qd: quadrupole, l=1, k1:=kd;
d: drift, l=2;
ring: line=(qf, d, qd, d);
beam; use, sequence=ring;
`;

/** Runs `job.madx`, or the first of the files, in a new folder. `found` has each problem as one line. */
export async function runFiles(files, { engine = executable, job = {}, stopAt, ...settings } = {}) {
  if (typeof files === "string") files = { "job.madx": files };
  const folder = tempFolder(files);
  let log = "";
  const controller = new AbortController();
  const onOutput = (lines) => {
    log += lines;
    if (stopAt?.test(log)) controller.abort();
  };
  const result = await runJob(
    { engine, job: { file: join(folder, Object.keys(files)[0]), ...job }, ...settings },
    { signal: controller.signal, onOutput },
  );
  const at = ({ file, line, column }) => `${file.slice(folder.length + 1)}:${line}:${column}`;
  const found = result.problems.map(
    ({ place, certain, callers, severity }) =>
      `${severity} ${[place, ...callers].map(at).join(" < ")}${certain ? "" : " ?"}`,
  );
  return { ...result, folder, log, found };
}

/** What VALUE printed, by expression. */
export function valuesIn(log) {
  return Object.fromEntries([...log.matchAll(/^(\S+) += +(\S+) ;$/gm)].map(([, name, value]) => [name, Number(value)]));
}

/** Whether a process is there, other than as a zombie that nobody has reaped. */
export function isAlive(pid) {
  return /^\s*[^Z\s]/.test(spawnSync("ps", ["-o", "stat=", "-p", String(pid)], { encoding: "utf8" }).stdout);
}
