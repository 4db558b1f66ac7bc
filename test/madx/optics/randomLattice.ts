// Seeded jobs: a FODO channel, so that most are stable, strewn with every kind of element that the model supports.
import { dice as newDice } from "../../support/dice";
import { FULL_TABLE } from "./judge";

const PASSIVE =
  "drift monitor hmonitor vmonitor instrument placeholder rcollimator ecollimator collimator hkicker vkicker kicker tkicker elseparator crabcavity twcavity rfcavity";

/** `skew` scales all that couples the planes, and `kick` all that makes an orbit. Each element is shorter than 1.3 m. */
function makers(dice, skew, kick) {
  const length = () => dice.between(0.1, 1.2);
  const tilt = () => skew * dice.around(0.3);
  const bend = (type) => () => {
    const [l, angle] = [dice.between(0.6, 1.2), dice.chance(0.1) ? 0 : dice.between(-0.1, 0.2)];
    const k0 = type === "sbend" && dice.chance(0.3) ? `, k0=(${angle})/${l}+(${kick * dice.around(1)})` : "";
    const [e1, e2, k1, k2] = [dice.around(0.15), dice.around(0.15), dice.around(0.03), dice.around(0.5)];
    const [hgap, fint, fintx] = [dice.between(0, 0.06), dice.between(0, 0.7), dice.pick([0, dice.between(0, 0.7)])];
    const killed = dice.pick(["", "", "", ", kill_ent_fringe", ", kill_exi_fringe=true"]);
    const unheeded = { k1s: dice.around(0.1), k0s: dice.around(0.1), knl: "{0.01, 0.02}" };
    const turned = dice.pick([tilt(), Math.PI / 2]) * Math.sign(skew);
    return `${type}, l=${l}, angle=${angle}${k0}${killed}${dice.some({ e1, e2, k1, k2, hgap, fint, fintx, h1: dice.around(1), h2: dice.around(1), ktap: kick * dice.around(1), tilt: turned, ...unheeded })}`;
  };
  return [
    bend("sbend"),
    bend("rbend"),
    bend(dice.pick(["sbend", "rbend"])),
    () =>
      `quadrupole, l=${dice.pick([0, length(), length()])}${dice.some({ k1: dice.around(0.05), k1s: skew * dice.around(0.02), tilt: tilt(), ktap: dice.around(0.1), knl: "{0.1, 0.1}", k0: 0.1 })}`,
    () =>
      `multipole${dice.some({ knl: `{${dice.pick([0, dice.around(0.1)])}, ${dice.around(0.03)}, 0.3, -20, 500}`, ksl: `{${skew * dice.around(0.05)}, ${skew * dice.around(0.01)}, ${skew * dice.around(0.1)}}`, tilt: tilt(), lrad: length(), ktap: dice.around(0.1) })}`,
    () => {
      const angle = dice.around(0.1);
      return `multipole, angle=${angle}, knl={${angle + kick * dice.around(1)}}${dice.some({ tilt: tilt(), lrad: length() })}`;
    },
    () =>
      `dipedge, h=${dice.around(0.2)}${dice.some({ e1: dice.around(0.2), hgap: 0.03, fint: 0.5, tilt: tilt(), entrance: true })}`,
    () =>
      `solenoid, l=${length()}, ks=${skew * dice.around(0.2)}${dice.some({ xtilt: kick * dice.around(10), rot_start: -0.2 })}${skew ? dice.some({ ksi: 0.1 }) : ""}`,
    () => `solenoid, ks=${dice.around(0.2)}, ksi=${skew * dice.around(0.1)}`,
    () => `srotation, angle=${tilt() / 3}`,
    () => `${dice.pick(["marker", "changeref"])}`,
    () => `${dice.pick(["xrotation", "yrotation"])}, angle=${kick * dice.around(1)}`,
    () =>
      `translation${dice.some({ dx: kick * dice.around(1), dy: kick * dice.around(1), ds: kick * dice.around(9) })}`,
    () => `${dice.pick(["hkicker", "vkicker"])}, l=${dice.pick([0, length()])}, kick=${kick * dice.around(1)}`,
    () =>
      `${dice.pick(["kicker", "tkicker"])}${dice.some({ l: length(), hkick: kick * dice.around(1), vkick: kick * dice.around(1), tilt: tilt(), lrad: 0.3 })}`,
    () =>
      `elseparator, l=${length()}${dice.some({ ex: kick * dice.around(100), ey: kick * dice.around(100), tilt: tilt() })}`,
    () => {
      const [l, k, d] = [length(), dice.around(0.03), dice.around(0.05)];
      const coupling = skew * dice.around(0.01);
      return dice.chance(0.5)
        ? `matrix, l=${l}, rm12=${l}, rm34=${l}, rm21=${k}, rm22=1+(${k})*${l}, rm56=${dice.around(0.1)}`
        : `matrix, rm21=${k}, rm23=${coupling}, rm41=${coupling}, rm26=${d}, rm51=${-d}, tm211=0.3, kick2=${kick * dice.around(1)}`;
    },
    () => `sextupole, l=${length()}, k2=${dice.around(2)}${dice.some({ k2s: 0.3, tilt: 0.2, knl: "{0.1, 0.1}" })}`,
    () => `octupole, l=${length()}, k3=${dice.around(200)}${dice.some({ k3s: 50, tilt: 0.1, ktap: 0.1 })}`,
    () => `${dice.pick(PASSIVE.split(" "))}, l=${length()}`,
    () =>
      `rfcavity, l=${dice.pick([0, length()])}, volt=${dice.between(0.001, 0.05)}, lag=${dice.pick([0, 0.5]) + kick * dice.around(30)}, ${dice.pick(["harmon=4", "freq=20"])}`,
  ];
}

const BEAMS = ["proton, pc=0.6", "proton, energy=450", "electron, energy=3", "ion, mass=193.7, charge=54, gamma=1.2"];

function initialConditions(dice) {
  const values = `betx=${dice.between(1, 20)}, bety=${dice.between(1, 20)}${dice.some({ alfx: dice.around(2), alfy: dice.around(2), dx: dice.around(1), dpx: dice.around(0.1), dy: dice.around(1), dpy: dice.around(0.1), mux: 0.3, r11: dice.around(0.1), r12: dice.around(0.3), x: dice.around(1e-3), py: dice.around(1e-3), pt: dice.around(1e-3), wx: 2, phix: 0.1, ddx: 0.5 })}`;
  return dice.chance(0.5)
    ? ["", `, ${values}`]
    : [`b0: beta0, ${values};`, `, beta0=b0${dice.some({ alfx: 0, bety: 7 })}`];
}

/** `extra` adds an element, statements before and after USE, and attributes of BEAM and TWISS. */
export function randomJob(seed, extra = {}) {
  const dice = newDice(seed);
  const isOpen = dice.chance(0.35);
  const kinds = makers(dice, dice.pick([0, 1, isOpen ? 25 : 3]), dice.pick([0, 3e-4, 1e-3]));
  const definitions = [
    `kf = ${dice.between(0.25, 0.4)}; kd = ${-dice.between(0.25, 0.4)};`,
    "qf: quadrupole, l=0.5, k1:=kf;",
    "qd: quadrupole, l=0.5, k1:=kd;",
  ];
  const names = [];
  const cells = 3 + Math.floor(3 * dice.next());
  for (let index = 0; index < 8 * cells; index++) {
    const special = index === 6 && extra.element;
    if (index % 4) definitions.push(`e${index}: ${special || dice.pick(kinds)()};`);
    const quadrupole = index % 8 ? "qd" : "qf";
    names.push(index % 4 ? `e${index}` : quadrupole);
  }
  const placed = (list) =>
    list
      .map((name, index) => `${name}, at=${1.5 * index + 0.75}${(name === "e6" && extra.placement) || ""};`)
      .join("\n");
  const [flat, nested, line] = [
    `ring: sequence, l=${1.5 * names.length};\n${placed(names)}\nendsequence;`,
    `part: sequence, l=12;\n${placed(names.slice(0, 8))}\nendsequence;\nring: sequence, l=${1.5 * names.length};\npart, at=6;\n${placed(names).split("\n").slice(8).join("\n")}\nendsequence;`,
    `gap: drift, l=0.9;\nring: line=(${names.join(",\ngap, ")});`,
  ];
  const sequence = dice.pick([flat, nested, line]);
  const [block, start] = isOpen ? initialConditions(dice) : ["", ""];
  const range =
    isOpen && dice.chance(0.3) && !Object.keys(extra).length
      ? `, range=${dice.pick(["e9/e21", "qf[2]/#e", "e18/e10"])}`
      : "";
  const options = Object.keys(extra).length
    ? ""
    : dice.some({ chrom: true, deltap: dice.around(3e-3) }) + dice.pick(["", "", "", ", centre"]);
  return `option, -echo, -info${dice.some({ rbarc: false, thin_foc: false })};
${definitions.join("\n")}
${sequence}
${block}
beam, particle=${dice.pick(BEAMS)}${dice.chance(0.25) ? ", bv=-1" : ""}${extra.beam ?? ""};
${extra.before ?? ""}
use, sequence=ring;
${dice.chance(0.3) ? "kf = kf*1.03;" : ""}
${extra.after ?? ""}
${FULL_TABLE}
twiss${start}${range}${options}${extra.twiss ?? ""}, file="twiss.tfs";
survey${dice.some({ x0: 1, y0: 2, z0: 3, theta0: 0.4, phi0: 0.2, psi0: -0.3 })}, file="survey.tfs";
`;
}
