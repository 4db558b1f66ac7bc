import type { StraightMagnet } from "../input/elements";
import type { MapSettings } from "../input/twissInput";

/** A magnet with a skew part is an upright one that is turned. The strength is what the beam meets, errors included. */
export function uprightStrength(
  { normal, skew, tilt, ktap, length, fieldErrors }: StraightMagnet,
  order: number,
  { beam, deltap }: MapSettings,
): { strength: number; tilt: number } {
  const scale = beam.bv / (1 + deltap);
  const k = scale * (normal * (1 + ktap) + (fieldErrors?.normal[order] ?? 0) / length);
  const ks = scale * (skew * (1 + ktap) + (fieldErrors?.skew[order] ?? 0) / length);
  if (ks === 0) return { strength: k, tilt };
  return { strength: Math.hypot(k, ks), tilt: tilt - Math.atan2(ks, k) / (order + 1) };
}
