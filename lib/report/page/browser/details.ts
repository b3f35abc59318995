import { inflateSync, strFromU8 } from "fflate";
import { type BeamRow, type Columns, type Dot, type PagePlan, type PageSite, toRows } from "../page-data.ts";

export interface Beam extends BeamRow {
  id: string;
  /** Its index at the site. */
  group: number;
}

/** A site, unpacked. */
export interface Details extends Omit<PagePlan, "beams"> {
  site: PageSite;
  beams: Beam[];
  dots: Dot[];
  /** The client that the address names. It is among the dots. */
  found?: Dot;
}

function unpack<Value>(packed: string): Value {
  return JSON.parse(strFromU8(inflateSync(Uint8Array.from(atob(packed), (byte) => byte.charCodeAt(0)))));
}

/** The plan alone, without the work of unpacking its clients. */
export function planOf(site: PageSite): Omit<Details, "dots"> {
  const plan = unpack<PagePlan>(site.plan);
  const beams = toRows(plan.beams).map((row, group) => ({
    ...row,
    group,
    id: row.prefixed ? `${site.id}-${row.label}` : row.label,
  }));
  return { ...plan, site, beams };
}

export function detailsOf(site: PageSite, client?: string): Details {
  const dots = toRows(unpack<Columns<Dot>>(site.dots));
  const isWanted = ({ id }: Dot): boolean => id === client;
  const found = client === undefined ? undefined : (dots.find(isWanted) ?? namedDots(site).find(isWanted));
  if (found && !dots.includes(found)) dots.push(found);
  return { ...planOf(site), dots, found };
}

function namedColumns({ named, dots, undrawn }: PageSite): Columns<Dot>[] {
  return named ? [dots, undrawn].filter((packed) => packed !== undefined).map(unpack<Columns<Dot>>) : [];
}

/** All the site's clients whose ids the page has, drawn or not. */
export function namedDots(site: PageSite): Dot[] {
  return namedColumns(site).flatMap(toRows);
}

/** Their ids alone, in the same order. */
export function namedIds(site: PageSite): string[] {
  return namedColumns(site).flatMap(({ id = [] }) => id as string[]);
}
