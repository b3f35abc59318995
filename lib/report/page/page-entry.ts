import { deflateSync } from "fflate";
import { costOf } from "../../model/bill.ts";
import type { Polar } from "../../model/geodesy.ts";
import { firstOf } from "../../model/list.ts";
import { hasAny } from "../changes.ts";
import type { MeasuredBeam, Measurements } from "../measurements.ts";
import type { SiteSubject } from "../subject.ts";
import { rounded, scriptJson, utf8 } from "../text.ts";
import { base64 } from "./base64.ts";
import { type BeamRow, type Dot, type PageEntry, type PagePlan, toColumns } from "./page-data.ts";
import { pageProfiles } from "./profiles.ts";
import { thin } from "./thin.ts";

/** What all sites together may take of report.html, which is to stay under 20 MB. */
const PAGE_BYTES = 19_000_000;
const MOST_DOTS = 5000;
const MOST_MOVES = 500;
/** In a larger run, naming the clients that are not drawn would take more time and room than the rest of the page. */
const MOST_CLIENTS_NAMED = 100_000;
/** Fewer than this would not show a site's shape, so the names of pinning clients give way first. */
const FEWEST_DOTS = 24;
/** About what a packed dot takes without its id. */
const DOT_BYTES = 8;

/** A site's `PageEntry`, as JSON within its share of the page. Only its table of beams never gives way. */
export function pageEntry(subject: SiteSubject): string {
  const { totals } = subject;
  const { materials: _, settings: __, bill, changes, ...own } = subject.summary;
  const figures = { ...own, cost: costOf(bill) };
  // A site with no changes then has the entry of one with no previous plan, which a night can use again.
  const summary = hasAny(subject.changes) ? { ...figures, changes } : figures;
  const share = 0.9 / totals.sites + (0.1 * summary.clients) / Math.max(1, totals.clients);
  const room =
    PAGE_BYTES * share - utf8(scriptJson({ ...summary, plan: "", dots: "", named: summary.clients })).length;

  const whole = planOf(subject);
  let plan = pack(whole);
  if (plan.length + Math.min(FEWEST_DOTS, summary.clients) * DOT_BYTES > room) plan = pack(abridged(whole));
  const entry: PageEntry = { ...summary, plan, ...packDots(subject, room - plan.length) };
  return `\n${scriptJson(entry)}`;
}

/** Node's zlib is faster, but its bytes differ between versions and processors. */
function pack(value: object): string {
  return base64(deflateSync(utf8(JSON.stringify(value)), { level: 4, mem: 1 }));
}

function planOf(subject: SiteSubject): PagePlan {
  const { site, result, measurements, changes } = subject;
  const plan: PagePlan = {
    beams: toColumns(measurements.beams.map((beam) => beamRow(site.id, beam))),
    changes: changes.ofBeams.filter(({ beam }) => beam !== undefined),
    moves: changes.moved.length > 0 ? firstOf(changes.moved, MOST_MOVES) : undefined,
    compass: measurements.compass,
    profiles: pageProfiles(subject),
  };
  if (site.kind === "rectangles") {
    const rows = (result.rectangles ?? []).map(({ left, right, height, points }, index) => {
      return { number: index + 1, left, right, height, points: points.length };
    });
    plan.paper = { area: site.area, period: site.period, rectangles: toColumns(rows) };
  }
  return plan;
}

function beamRow(site: string, { beam, load, ...measurements }: MeasuredBeam): BeamRow {
  const { id, azimuth, width, range, model, installed, capacity, tilt, channel, order, cost } = beam;
  const prefixed = id.startsWith(`${site}-`) && id.length > site.length + 1;
  return {
    label: prefixed ? id.slice(site.length + 1) : id,
    prefixed: prefixed ? 1 : undefined,
    azimuth,
    width,
    range,
    model,
    installed,
    capacity,
    tilt,
    channel,
    order,
    cost,
    conflicts: beam.conflicts?.length,
    clients: beam.clients.length,
    load: load === beam.clients.length ? undefined : load,
    ...measurements,
  };
}

function abridged(plan: PagePlan): PagePlan {
  const beams = { ...plan.beams, left: undefined, right: undefined, farthest: undefined };
  return { ...plan, beams, changes: [], moves: undefined, profiles: undefined, abridged: true };
}

/** Dots with their names if those fit, else as many bare ones as do. */
function packDots(subject: SiteSubject, room: number): Pick<PageEntry, "dots" | "undrawn" | "named"> {
  const { summary, measurements, totals } = subject;
  const packed = (clients: number[], named: boolean): string =>
    pack(toColumns(dotsOf(subject, clients, named)));
  const wanted = Math.min(summary.clients, MOST_DOTS);
  if (room >= 2 * DOT_BYTES * wanted) {
    const drawn = new Set(sample(measurements, wanted, true));
    const dots = packed([...drawn], true);
    if (wanted < summary.clients && totals.clients <= MOST_CLIENTS_NAMED) {
      const rest = [...measurements.ids.keys()].filter((client) => !drawn.has(client));
      const undrawn = packed(rest, true);
      if (dots.length + undrawn.length <= room) return { dots, undrawn, named: summary.clients };
    }
    if (dots.length <= room) return { dots, named: wanted };
  }
  let count = Math.min(wanted, Math.max(0, Math.floor(room / DOT_BYTES) - 10));
  for (;;) {
    const dots = packed(sample(measurements, count, false), false);
    if (dots.length <= room || count === 0) return { dots };
    count = Math.max(0, Math.floor((0.9 * count * room) / dots.length));
  }
}

function dotsOf({ site, measurements, changes }: SiteSubject, clients: number[], named: boolean): Dot[] {
  const { ids, groups, reasonOf, polar } = measurements;
  const isLost = new Uint8Array(named && changes.lost.length > 0 ? ids.length : 0);
  for (const { client } of named ? changes.lost : []) isLost[ids.index.find(client as string)] = 1;
  const placeOf = (client: number): Pick<Dot, "x" | "y"> => {
    if (site.kind === "rectangles") return { x: site.x[client], y: site.y[client] };
    const { azimuths, distances } = polar as Polar;
    // A bare dot is only drawn, so it needs fewer digits than one whose position can be read.
    return named
      ? { x: rounded(azimuths[client], 2) % 360, y: rounded(distances[client], 1) }
      : { x: rounded(azimuths[client], 1), y: Number(distances[client].toPrecision(3)) };
  };
  const dots = (site.kind === "invalid" ? [] : clients).map((client): Dot => {
    const [{ x, y }, group] = [placeOf(client), groups[client]];
    if (!named) return { x, y, group };
    const newlyUnserved = isLost[client] === 1 || undefined;
    return { x, y, group, id: ids.at(client), reason: reasonOf(client), newlyUnserved };
  });
  return dots.sort((a, b) => a.group - b.group);
}

/** `count` clients, shared equally among those that pin a beam, the unserved and the rest. What one kind leaves goes to the others. */
function sample({ ids, groups, beams }: Measurements, count: number, withPins: boolean): number[] {
  if (count >= ids.length) return Array.from(ids.keys());
  const pinIds = withPins ? beams.flatMap(({ left, right, farthest }) => [left, right, farthest]) : [];
  const pinning = new Set(ids.indicesOf(pinIds.filter((id) => id !== undefined)));
  const [pins, unreachable, others]: number[][] = [[], [], []];
  for (let client = 0; client < ids.length; client++)
    (groups[client] < 0 ? unreachable : pinning.has(client) ? pins : others).push(client);
  // A handful taken in input order would leave some beams looking empty.
  if (!withPins) others.sort((a, b) => groups[a] - groups[b]);
  const lists = [pins, unreachable, others].sort((a, b) => a.length - b.length);
  let left = count;
  return lists.flatMap((list, index) => {
    const share = thin(list, Math.floor(left / (lists.length - index)));
    left -= share.length;
    return share;
  });
}
