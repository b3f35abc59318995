import type { Beam, Result, SiteResult } from "../model/result.ts";
import { type Tally, tally, totalChanges } from "./change-totals.ts";
import { arrivalsOf, type FormerLink, type Holding } from "./moves.ts";

/** What the installer sets. */
export type Aim = Pick<Beam, "azimuth" | "width" | "range" | "model" | "channel">;

export interface Change {
  change: "added" | "removed" | "re-aimed" | "re-tuned" | "moved" | "unreachable" | "over budget" | "failed";
  beam?: string;
  client?: string;
  now?: Aim;
  was?: Aim;
  note?: string;
  /** Where a client was served, if that was another site. */
  from?: { site: string; beam: string };
}

/** What differs from a site's previous plan. A previous attempt that failed counts as no plan. */
export function changesOf(result: SiteResult, previous?: SiteResult, arrivals: FormerLink[] = []): Change[] {
  // A failure is no plan either, so it must not send anyone up the mast to take beams down.
  if (result.status === "failed") return [{ change: "failed", note: result.error }];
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
  return changes.concat(clientChanges(result, before, arrivals));
}

/** The clients who must turn to this mast, and those who were served and no longer are. A new client is neither. */
function clientChanges(result: SiteResult, before: SiteResult | undefined, arrivals: FormerLink[]): Change[] {
  if (arrivals.length + result.unreachable.length === 0) return [];
  const servedHere = new Set(before?.beams.flatMap(({ clients }) => clients));
  const came = new Map(
    arrivals
      .filter(([client]) => !servedHere.has(client))
      .map(([client, site, beam]) => [client, { site, beam }]),
  );
  const moved = result.beams.flatMap(({ id: beam, clients }) =>
    clients
      .filter((client) => came.has(client))
      .map((client): Change => ({ change: "moved", beam, client, from: came.get(client) })),
  );
  const lost = result.unreachable
    .filter(({ id }) => servedHere.has(id) || came.has(id))
    .map(
      ({ id, reason, overBudget }): Change => ({
        change: overBudget ? "over budget" : "unreachable",
        client: id,
        note: reason,
        from: came.get(id),
      }),
    );
  return moved.concat(lost);
}

/** What differs between two results, in all. */
export function changesBetween(previous: Result, { sites }: Result): Tally {
  const before = new Map(previous.sites.map((site) => [site.id, site]));
  const holdings = sites.map(
    ({ id, beams, unreachable, rectangles }): Holding => [
      id,
      rectangles
        ? []
        : beams.flatMap(({ clients }) => clients).concat(unreachable.map((client) => client.id)),
    ],
  );
  const arrivals = arrivalsOf(holdings, previous.sites);
  const tallies = sites.map((site, index) => tally(changesOf(site, before.get(site.id), arrivals[index])));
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
  return a.azimuth === b.azimuth && a.width === b.width && a.range === b.range && a.model === b.model;
}
