import { inflateSync, strFromU8 } from "fflate";
import { type BeamRow, type Columns, type Dot, type PagePlan, type PageSite, toRows } from "../page-data.ts";

export interface Beam extends BeamRow {
  id: string;
}

/** A site, unpacked. */
export interface Details extends Omit<PagePlan, "beams"> {
  site: PageSite;
  beams: Beam[];
  dots: Dot[];
}

function unpack<Value>(packed: string): Value {
  return JSON.parse(strFromU8(inflateSync(Uint8Array.from(atob(packed), (byte) => byte.charCodeAt(0)))));
}

export function detailsOf(site: PageSite): Details {
  const plan = unpack<PagePlan>(site.plan);
  const beams = toRows(plan.beams).map((row) => ({
    ...row,
    id: row.prefixed ? `${site.id}-${row.label}` : row.label,
  }));
  return { ...plan, site, beams, dots: toRows(unpack<Columns<Dot>>(site.dots)) };
}
