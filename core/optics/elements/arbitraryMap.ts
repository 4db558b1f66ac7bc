import type { ArbitraryMap } from "../input/elements";
import type { MapSettings } from "../input/twissInput";
import { TaylorMap } from "../maps/taylorMap";
import type { ElementMap } from "../maps/tracker";

export function arbitraryMap({ kick, rm, tm }: ArbitraryMap, { makesSymplectic }: MapSettings): ElementMap {
  const map = new TaylorMap(Float64Array.from(rm), Float64Array.from(kick), Float64Array.from(tm));
  return map.asElementMap(0, makesSymplectic);
}
