import { spawnSync } from "node:child_process";
import { madxExecutable, tempFolder } from "../support/paths";

const places = [
  ["qf", 0.7],
  ["ch", 1.5],
  ["bpm", 1.6],
  ["mb", 3],
  ["qd", 5],
  ["mb", 7.5],
];
const cell = (n) => places.map(([name, at]) => `${name}, at=${9 * n + at};\n`).join("");

/** The names that the reference's examples take for granted. */
const ring = `option, -echo, -info;
beam, particle=proton, pc=2, ex=1e-7, ey=1e-7;
kqf = 0.33;
kqd = -0.3;
qf: quadrupole, l=1, k1:=kqf, aperture={0.05};
qd: quadrupole, l=1, k1:=kqd, aperture={0.05};
mb: sbend, l=2, angle=twopi/16;
d: drift, l=0.5;
ch: hkicker;
bpm: monitor;
middle: marker;
rf: rfcavity, harmon=8;
ring: sequence, l=72;
${[0, 1, 2, 3].map(cell).join("")}middle, at=36;
${[4, 5, 6, 7].map(cell).join("")}rf, at=72;
endsequence;
use, sequence=ring;
`;

/** Runs statements in the real MAD-X after a small ring is in use, and says what it made of them. */
export function runAfterRing(statements) {
  const cwd = tempFolder({
    "job.madx": `${ring}${statements}\nprint, text="reached the end";\n`,
    "strengths.str": "kqf = 0.31;\n",
  });
  const { stdout, stderr, error } = spawnSync(madxExecutable(), ["job.madx"], {
    cwd,
    encoding: "utf8",
    timeout: 60_000,
  });
  if (error) throw error;
  const log = stdout + stderr;
  const finished = log.includes("reached the end") && log.includes("finished normally");
  const ending = log.includes("Number of warnings: 0") ? "silent" : "warning";
  const outcome = finished ? ending : "fatal";
  return { outcome, log, cwd };
}
