import type { Scope } from "../../model";
import { Attributes } from "./attributes";
import type { Row } from "./beamline";

/** Integrated, and as the beam meets them. NaN where unknown. */
export interface RowStrengths {
  angle: number;
  k1l: number;
  k2l: number;
  k3l: number;
  tilt: number;
}

const NONE: RowStrengths = { angle: 0, k1l: 0, k2l: 0, k3l: 0, tilt: 0 };
const ORDERS: Record<string, number[] | undefined> = {
  sbend: [1, 2, 3],
  rbend: [1, 2, 3],
  quadrupole: [1],
  sextupole: [2],
  octupole: [3],
  multipole: [1, 2, 3],
};

export function strengthsOf({ node, keyword, length }: Row, scope: Scope, bv: number): RowStrengths {
  const orders = ORDERS[keyword];
  if (!node || !orders) return NONE;
  const attributes = new Attributes(scope, node.element);
  const isThin = keyword === "multipole";
  const integrated = (order: number): number =>
    orders.includes(order)
      ? 0 + bv * (isThin ? attributes.shown("knl", order) : length * attributes.shown(`k${order}`))
      : 0;
  const angle = orders.length === 1 ? 0 : attributes.shown("angle");
  return {
    angle: 0 + bv * (angle === 0 && isThin ? attributes.shown("knl", 0) : angle),
    k1l: integrated(1),
    k2l: integrated(2),
    k3l: integrated(3),
    tilt: attributes.shown("tilt"),
  };
}
