/** Where a client is, and which way its dish must face. A bearing is never shown without saying which it is. */
import { RADIANS, wrap } from "../../../model/angles.ts";
import { figure } from "../../../model/wording.ts";
import { magnetic } from "../../compass.ts";
import { rounded } from "../../text.ts";
import { explained, kindIn } from "../../unserved.ts";
import type { Dot } from "../page-data.ts";
import type { Details } from "./details.ts";
import { length, whyUnserved } from "./lengths.ts";

const EARTH_RADIUS = 6_388_000;

type Plan = Omit<Details, "dots">;

/** For a column that is headed "From the mast". */
export function fromMast({ x, y }: Dot): string {
  return y > 0 ? `${figure(x)}°, ${length(y)}` : "on the mast";
}

/**
 * The back azimuth of clients.csv, to a tenth of a degree. The meridians converge, so a great circle that leaves
 * latitude φ at azimuth α arrives, after an arc δ, at atan2(sin α cos φ, cos α cos φ cos δ − sin φ sin δ).
 */
export function dishBearing({ x, y }: Dot, { site, compass }: Plan): string | undefined {
  if (y === 0) return undefined;
  const { sin, cos, atan2 } = Math;
  const [azimuth, lat] = [x * RADIANS, (site.lat ?? 0) * RADIANS];
  const arc = site.lat === undefined ? 0 : y / EARTH_RADIUS;
  const arrival = atan2(sin(azimuth) * cos(lat), cos(azimuth) * cos(lat) * cos(arc) - sin(lat) * sin(arc));
  const back = wrap(arrival / RADIANS + 180);
  return `${rounded(back, 1) % 360}° true${compass ? `, ${magnetic(back, compass)}° magnetic` : ""}`;
}

/** Its beam, or why it has none. */
export function serviceOf(dot: Dot, { beams }: Plan): string {
  if (dot.group < 0) return explained(kindIn(dot.group), whyUnserved(dot));
  return beams[dot.group]?.id ?? String(dot.group + 1);
}

export function describeClient(dot: Dot, plan: Plan): string | undefined {
  if (dot.id === undefined) return undefined;
  if (plan.paper) return `Point ${dot.id}: ${figure(dot.x)}, ${figure(dot.y)}`;
  const bearing = dishBearing(dot, plan);
  const place = bearing
    ? `its dish ${dot.group < 0 ? "would" : "must"} face ${bearing} · ${length(dot.y)} from the mast`
    : "on the mast";
  return `Client ${dot.id}: ${place} · ${serviceOf(dot, plan)}`;
}
