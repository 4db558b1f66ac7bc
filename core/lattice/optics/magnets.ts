// Which attributes of a magnet TWISS heeds, and how `bv` enters each.
import type { Attributes } from "../beamline/attributes";
import * as maps from "./maps";
import { followedBy, type Matrix } from "../../optics/matrix";
import { KICKS_THE_ORBIT, NEGLIGIBLE_KICK, type ElementModel } from "./transfer";

export const bend: ElementModel = (attributes, length, around) => {
  const { bv } = around;
  const [angle, k0, tilt, hgap] = ["angle", "k0", "tilt", "hgap"].map((name) => attributes.get(name)) as Four;
  if (length === 0) return {};
  if (k0 !== 0 && Math.abs(k0 * length - angle) > NEGLIGIBLE_KICK)
    attributes.omit("kick", `${KICKS_THE_ORBIT}: its k0 differs from angle/l`, "k0");
  if (angle !== 0) attributes.leaveOut("kick", `${KICKS_THE_ORBIT}: it is tapered`, ["ktap"]);
  const h = (bv * angle) / length;
  const k1 = bv * attributes.get("k1");
  // The faces see the field, not the curvature; without k0, MAD-X leaves its sign as written whatever `bv` is.
  const field = k0 !== 0 ? bv * k0 : angle / length;
  const wedge = attributes.element.facts?.name === "rbend" ? (bv * angle) / 2 : 0;
  const [fint, fintx] = [attributes.get("fint"), attributes.get("fintx")];
  const face = (switchedOff: string, edge: string, integral: number): Matrix =>
    maps.poleFace(attributes.get(switchedOff) ? 0 : field, attributes.get(edge) + wedge, hgap * integral);
  const entrance = face("kill_ent_fringe", "e1", fint);
  const exit = face("kill_exi_fringe", "e2", fintx < 0 ? fint : fintx);
  const upright = (part: number): Matrix => followedBy(entrance, maps.sector(part, h, k1, around));
  return {
    matrix: maps.tilted(followedBy(upright(length), exit), tilt),
    upTo: (part) => maps.tilted(upright(part), tilt),
  };
};

type Four = [number, number, number, number];

export const quadrupole: ElementModel = (attributes, length, around) => {
  if (length === 0) return {};
  const scale = around.bv * (1 + attributes.get("ktap"));
  const [normal, skew] = [scale * attributes.get("k1"), scale * attributes.get("k1s")];
  if (normal === 0 && skew === 0) return {};
  const k1 = skew === 0 ? normal : Math.hypot(normal, skew);
  const tilt = attributes.get("tilt") - (skew === 0 ? 0 : Math.atan2(skew, normal) / 2);
  const upTo = (part: number): Matrix => maps.tilted(maps.sector(part, 0, k1, around), tilt);
  return { matrix: upTo(length), upTo };
};

export const multipole: ElementModel = (attributes, _length, around) => {
  const [tilt, angle, lrad, ktap] = ["tilt", "angle", "lrad", "ktap"].map((name) => attributes.get(name)) as Four;
  const dipole = componentOf(attributes, 0, tilt, around.bv * (1 + ktap));
  const gradient = componentOf(attributes, 1, tilt, around.bv * (1 + ktap));
  // Without an angle, the design orbit follows the dipole component.
  if (angle !== 0 && Math.abs((1 + ktap) * attributes.component("knl", 0) - angle) > NEGLIGIBLE_KICK)
    attributes.omit("kick", `${KICKS_THE_ORBIT}: its dipole component differs from its angle`, "angle");
  if (lrad > 0 && around.thinCombined) attributes.omit("thin_cf", "is a combined-function lens under OPTION, THIN_CF");
  const spread = around.thinFocusing ? lrad : 0;
  if (angle !== 0 && spread > 0 && (tilt !== 0 || around.bv < 0 || dipole[1] !== 0))
    attributes.omit("lens", "has an angle and is turned or reversed, where MAD-X's weak focusing is its own", "angle");
  const isOff = [...dipole, ...gradient].every((value) => value === 0);
  return isOff ? {} : { matrix: maps.thinLens(dipole, gradient, spread, around) };
};

/** A 2(n+1)-pole's field turns n+1 times as fast as the magnet. */
function componentOf(attributes: Attributes, order: number, tilt: number, scale: number): maps.Component {
  const [normal, skew] = [scale * attributes.component("knl", order), scale * attributes.component("ksl", order)];
  const [c, s] = [Math.cos((order + 1) * tilt), Math.sin((order + 1) * tilt)];
  return [normal * c + skew * s, skew * c - normal * s];
}

export const dipoleEdge: ElementModel = (attributes, _length, { bv }) => {
  const fringe = attributes.get("hgap") * attributes.get("fint");
  const face = maps.poleFace(bv * attributes.get("h"), bv * attributes.get("e1"), fringe);
  return { matrix: maps.tilted(face, attributes.get("tilt")) };
};

export const solenoid: ElementModel = (attributes, length, around) => {
  const ks = around.bv * attributes.get("ks");
  if (attributes.isReplaced("ks"))
    attributes.omit(
      "solenoid",
      "has the ks that MAD-X fixes on defining it, which 5.09.03 does and 5.09.01 does not",
      "ks",
    );
  if (length === 0) return { matrix: maps.thinSolenoid(ks, around.bv * attributes.get("ksi")) };
  attributes.leaveOut("kick", `${KICKS_THE_ORBIT}: it lies at an angle`, ["xtilt"]);
  const upTo = (part: number): Matrix => maps.solenoid(part, ks, around);
  return ks === 0 ? {} : { matrix: upTo(length), upTo };
};
