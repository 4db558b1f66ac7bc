import { join } from "node:path";
import { bareMadx } from "./bareMadx";
import { tempFolder } from "./paths";

const RING = `option, -echo;
kf = 0.2;
qf: quadrupole, l=1, k1:=kf, apertype=rectellipse, aperture={0.04, 0.06, 0.05, 0.035};
qd: quadrupole, l=1, k1=-0.2, apertype=circle, aperture={0.045};
mb: sbend, l=3, angle=twopi/16, apertype=ellipse, aperture={0.06, 0.03};
sf: sextupole, l=0.2, k2=0.5;
skew: multipole, ksl:={0, coupling};
d: drift, l=0.5;
m: marker;
cell: line=(qf, sf, d, mb, d, qd, d, mb, d);
ring: line=(4*cell, m, skew, 4*cell);
beam, particle=proton, energy=2, ex=1e-6, ey=3e-6, sige=1e-3;
use, sequence=ring;
`;

/** Runs these statements on a small ring in the real MAD-X, and gives the folder with what they wrote. */
export function ringTables(statements) {
  const folder = tempFolder({ "ring.madx": `${RING}${statements}\n` });
  // With coupling, MAD-X remarks on its estimate of the closest tunes.
  const complaints = bareMadx(join(folder, "ring.madx")).complaints.filter((line) => !line.includes("Dqmin"));
  if (complaints.length) throw new Error(complaints.join("\n"));
  return folder;
}
