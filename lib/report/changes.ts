import { Ids } from "../model/ids.ts";
import { indicesWhere, joined, LazyList, type List, mapped, picked } from "../model/list.ts";
import { isOmni } from "../model/pointing.ts";
import { type Beam, listsIn, type Result, type SiteResult } from "../model/result.ts";
import { type ChangeKind, type Tally, tally, totalChanges } from "./change-totals.ts";
import { arrivalsOf, type FormerLinks, type Holding } from "./moves.ts";
import { kindOf } from "./unserved.ts";

/** What the installer sets. */
export type Aim = Pick<Beam, "azimuth" | "width" | "range" | "model" | "channel">;

export interface Change {
  change: ChangeKind;
  beam?: string;
  client?: string;
  now?: Aim;
  was?: Aim;
  note?: string;
  /** Where a client was served, if that was another site. */
  from?: { site: string; beam: string };
}

export interface SiteChanges {
  /** Or else that the site failed. */
  ofBeams: Change[];
  /** The clients who must turn to this mast, and those who were served and no longer are. A new client is neither. */
  moved: List<Change>;
  lost: List<Change>;
}

export const NO_CHANGES: SiteChanges = { ofBeams: [], moved: [], lost: [] };

export const hasAny = ({ ofBeams, moved, lost }: SiteChanges): boolean =>
  ofBeams.length + moved.length + lost.length > 0;

export const allOf = ({ ofBeams, moved, lost }: SiteChanges): List<Change> => joined([ofBeams, moved, lost]);

/** What differs from a site's previous plan. A previous attempt that failed counts as no plan. */
export function changesOf(
  ids: Ids,
  result: SiteResult,
  previous?: SiteResult,
  arrivals: FormerLinks[] = [],
): SiteChanges {
  // A failure is no plan either, so it must not send anyone up the mast to take beams down.
  if (result.status === "failed")
    return { ...NO_CHANGES, ofBeams: [{ change: "failed", note: result.error }] };
  const before = previous?.status === "failed" ? undefined : previous;
  const noPlan = previous ? "the site failed last time" : "the site is new";

  const changes: Change[] = [];
  const unmatched = new Map(before?.beams.map((beam) => [beam.id, beam]));
  for (const beam of result.beams) {
    const old = unmatched.get(beam.id);
    unmatched.delete(beam.id);
    const change = old ? differenceOf(old, beam) : "added";
    if (!change) continue;
    const note = beam.installed ? "already installed" : before ? undefined : noPlan;
    changes.push({ change, beam: beam.id, now: aimOf(beam), was: old && aimOf(old), note });
  }
  for (const old of unmatched.values()) changes.push(removal(old));
  const isQuiet = arrivals.length + result.unreachable.length === 0;
  return { ...(isQuiet ? NO_CHANGES : clientChanges(ids, result, before, arrivals)), ofBeams: changes };
}

function clientChanges(
  ids: Ids,
  result: SiteResult,
  before: SiteResult | undefined,
  arrivals: FormerLinks[],
): Omit<SiteChanges, "ofBeams"> {
  // For each client, the arrivals that it came with, if it did.
  const [NEW, HERE] = [-2, -1];
  const origins = new Int32Array(ids.length).fill(NEW);
  const note = (clients: List<string>, origin: number): void => {
    for (const client of ids.indicesOf(clients)) if (client >= 0) origins[client] = origin;
  };
  for (const [origin, { clients }] of arrivals.entries()) note(clients, origin);
  for (const { clients } of before?.beams ?? []) note(clients, HERE);
  const places = arrivals.map(({ site, beam }) => ({ site, beam }));

  const moves = result.beams.map(({ id: beam, clients }) => {
    const movers = arrivals.length > 0 ? ids.indicesOf(clients).filter((client) => origins[client] >= 0) : [];
    const move = (client: number): Change => ({
      change: "moved",
      beam,
      client: ids.at(client),
      from: places[origins[client]],
    });
    return new LazyList(movers.length, (each) => move(movers[each]));
  });
  const unserved = ids.indicesOf(mapped(result.unreachable, ({ id }) => id));
  const lost = picked(
    result.unreachable,
    indicesWhere(unserved.length, (each) => origins[unserved[each]] >= HERE),
  );
  return {
    moved: joined(moves),
    lost: mapped(lost, (client) => ({
      change: kindOf(client).state,
      client: client.id,
      note: client.reason,
      from: places[origins[ids.index.find(client.id)]],
    })),
  };
}

/** What differs between two results, in all. */
export function changesBetween(previous: Result, { sites }: Result): Tally {
  const before = new Map(previous.sites.map((site) => [site.id, site]));
  const holdings = sites.map(
    (site): Holding => [site.id, Ids.of(site.rectangles ? [] : joined(listsIn(site)))],
  );
  const arrivals = arrivalsOf(holdings, previous.sites);
  const tallies = sites.map((site, index) =>
    tally(allOf(changesOf(holdings[index][1], site, before.get(site.id), arrivals[index]))),
  );
  for (const { id } of sites) before.delete(id);
  return totalChanges(tallies, [...before.values()]);
}

/** The changes at a site that only the previous plan has. */
export function changesOfRemoved(previous: SiteResult): Change[] {
  return previous.beams.map((beam) => removal(beam, "the site is no longer in the input"));
}

function removal(beam: Beam, note?: string): Change {
  return { change: "removed", beam: beam.id, was: aimOf(beam), note };
}

function aimOf({ azimuth, width, range, model, channel }: Aim): Aim {
  return { azimuth, width, range, model, channel };
}

/** A plan that gives a beam no channel leaves it on the one that it has. */
function differenceOf(was: Aim, now: Aim): "re-aimed" | "re-tuned" | undefined {
  if (!sameAim(was, now)) return "re-aimed";
  return now.channel !== undefined && now.channel !== was.channel ? "re-tuned" : undefined;
}

function sameAim(a: Aim, b: Aim): boolean {
  return (
    (a.azimuth === b.azimuth || isOmni(a)) &&
    a.width === b.width &&
    a.range === b.range &&
    a.model === b.model
  );
}
