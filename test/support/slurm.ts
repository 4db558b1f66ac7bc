// A real Slurm with one node, which listens on the loopback address only.
import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";
import { hostname, tmpdir, userInfo } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { findProgram, installDebianPackages } from "../../scripts/setup/programs";
import { ensurePackages, requirements } from "../../scripts/setup/python";

async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

export default async function setup() {
  process.env.PATH += ":/usr/sbin";
  if (!findProgram("slurmctld")) installDebianPackages("slurmctld", "slurmd", "slurm-client");
  if (!findProgram("slurmctld")) throw new Error("These tests need Debian's slurmctld, slurmd and slurm-client.");
  ensurePackages(requirements("requirements-cluster.txt"));
  const folder = mkdtempSync(join(tmpdir(), "madxw-slurm-"));
  for (const name of ["state", "spool"]) mkdirSync(join(folder, name));
  const { username } = userInfo();
  const settings = {
    ClusterName: "test",
    SlurmctldHost: `${hostname().split(".")[0]}(127.0.0.1)`,
    SlurmctldPort: await freePort(),
    SlurmdPort: await freePort(),
    SlurmUser: username,
    SlurmdUser: username,
    AuthType: "auth/none",
    CredType: "cred/none",
    ProctrackType: "proctrack/pgid",
    TaskPlugin: "task/none",
    MpiDefault: "none",
    SelectType: "select/cons_tres",
    SelectTypeParameters: "CR_CPU",
    SchedulerParameters: "batch_sched_delay=0,sched_interval=1,sched_min_interval=0",
    CommunicationParameters: "NoInAddrAny,NoCtldInAddrAny",
    SlurmdParameters: "config_overrides",
    StateSaveLocation: join(folder, "state"),
    SlurmdSpoolDir: join(folder, "spool"),
    SlurmctldPidFile: join(folder, "slurmctld.pid"),
    SlurmdPidFile: join(folder, "slurmd.pid"),
    SlurmctldLogFile: join(folder, "log"),
    SlurmdLogFile: join(folder, "log"),
    NodeName: "node NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=8 RealMemory=8000",
    PartitionName: "short Nodes=node Default=YES State=UP",
  };
  process.env.SLURM_CONF = join(folder, "slurm.conf");
  writeFileSync(
    process.env.SLURM_CONF,
    Object.entries(settings)
      .map(([key, value]) => `${key}=${value}\n`)
      .join(""),
  );
  const daemons = [
    spawn("slurmctld", ["-D"], { stdio: "ignore" }),
    spawn("slurmd", ["-D", "-N", "node"], { stdio: "ignore" }),
  ];
  const stop = async () => {
    const running = daemons.filter(({ exitCode }) => exitCode === null);
    await Promise.all(running.map((daemon) => new Promise((resolve) => daemon.on("exit", resolve).kill())));
    rmSync(folder, { recursive: true, force: true });
  };
  for (let second = 0; second < 60; second++) {
    await sleep(1000);
    if (spawnSync("sinfo", ["--noheader", "--format=%t"], { encoding: "utf8" }).stdout.trim() === "idle") return stop;
    if (daemons.some(({ exitCode }) => exitCode !== null)) break;
  }
  const log = readFileSync(join(folder, "log"), "utf8");
  await stop();
  throw new Error(`Slurm has not started:\n${log}`);
}
