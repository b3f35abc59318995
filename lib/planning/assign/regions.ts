/**
 * Masts that share no client are separate *parts* of a network. A part that is too large for one function is cut
 * into *regions*, and any other is one. The cut depends on the input alone, so it is the same everywhere.
 */

import { toVector } from "../../model/chords.ts";
import { groupBy } from "../../model/group-by.ts";
import type { AntennaSite, LatLon } from "../../model/instance.ts";
import { type Horizon, horizonOf, type MastIndex } from "../../model/mast-index.ts";
import { mastCostOf } from "../../model/money.ts";
import { sum } from "../../model/sum.ts";
import { DisjointSets } from "../../solver/core/disjoint-sets.ts";

/** A region's extent. Its clients are those at home there. */
export interface Outline {
  /** Indices of its sites, rising. */
  sites: number[];
  /** The masts outside it that reach any of its clients. */
  neighbours: Horizon[];
  /** A client that this many masts reach is offered to those alone. */
  mostLinks: number;
  /** Of a dense part: the places in `sites` of the masts that such a client is offered to as well, however far they are. */
  hubs?: number[];
  /** Roughly how many links it has. */
  links: number;
  /** Of a crowded mast, which is a region by itself: about how many of its clients are searched under a budget. */
  sample?: number;
}

export interface RegionLimits {
  links: number;
  clients: number;
  /** A mast with more clients than this is crowded. */
  crowd?: number;
}

/** What one function holds and searches with ease. */
export const REGION_LIMITS: RegionLimits = { links: 2_500_000, clients: 250_000, crowd: 400_000 };
/** However large the upload, a client is offered to this many masts. */
const LEAST_LINKS_OFFERED = 64;
/** The masts offered to a client of a dense part that has more links than a region holds. */
const DENSE_LINKS = { least: 8, most: 128 };

/** In the order of their first masts. */
export function cutIntoRegions(masts: AntennaSite[], index: MastIndex, limits = REGION_LIMITS): Outline[] {
  const sizes = masts.map(({ clients }) => clients.ids.length);
  const mostLinks = Math.max(LEAST_LINKS_OFFERED, Math.floor(limits.links / (sum(sizes) + 1)));
  const contacts = masts.map((mast) => contactsOf(mast, index, mostLinks));
  const linksOf = (sites: number[]): number => sum(sites.map((site) => contacts[site].links));
  const weightOf = (site: number): number =>
    Math.max(contacts[site].links / limits.links, sizes[site] / limits.clients);
  const clientsOf = (sites: number[]): number => sum(sites, (site) => sizes[site]);
  /** Where most clients reach most masts, any cut would hide half the roofs from each. Fewer links are offered in its place. */
  const thinnedTo = (sites: number[]): number | undefined => {
    const [clients, links] = [clientsOf(sites), linksOf(sites)];
    const each = Math.min(DENSE_LINKS.most, mostLinks, Math.floor(limits.links / clients));
    const isDense = 2 * links >= clients * Math.min(mostLinks, sites.length) && clients <= limits.clients;
    const isTooLarge =
      links > limits.links || (sites.length >= mostLinks && 2 * links >= clients * mostLinks);
    return isDense && isTooLarge && each >= DENSE_LINKS.least && each < sites.length ? each : undefined;
  };
  const isCrowded = (site: number): boolean => sizes[site] > (limits.crowd ?? Infinity);

  return partsOf(contacts.map(({ reached }) => reached))
    .flatMap((part) => {
      const others = part.filter((site) => !isCrowded(site));
      const crowds = part.filter(isCrowded).map((site) => [site]);
      const pieces = thinnedTo(others) ? 1 : Math.ceil(sum(others, weightOf));
      return others.length > 0 ? [...crowds, ...cut(others, pieces, masts, weightOf)] : crowds;
    })
    .sort((a, b) => a[0] - b[0])
    .map((sites) => {
      const outside = new Set(sites.flatMap((site) => [...contacts[site].reached]));
      for (const site of sites) outside.delete(site);
      const neighbours = [...outside].map((site) => horizonOf(masts[site]) as Horizon);
      const each = thinnedTo(sites);
      return {
        sites,
        neighbours,
        mostLinks: each ?? mostLinks,
        ...(each && {
          hubs: hubsAmong(
            sites.map((site) => masts[site]),
            each >> 1,
          ),
        }),
        links: each ? each * clientsOf(sites) : linksOf(sites),
        ...(isCrowded(sites[0]) && { sample: limits.clients }),
      };
    });
}

/** The cheapest. Among those of one price the golden ratio takes them from all over the list. */
function hubsAmong(masts: AntennaSite[], count: number): number[] {
  const scatter = (place: number): number => (place * 0.618_034) % 1;
  const isBare = (place: number): number => Number(masts[place].installed.length === 0);
  const order = (a: number, b: number): number =>
    mastCostOf(masts[a]) - mastCostOf(masts[b]) || isBare(a) - isBare(b) || scatter(a) - scatter(b);
  return [...masts.keys()].sort(order).slice(0, count);
}

/** The masts that reach a site's clients, and how many links those clients have. */
function contactsOf(
  { clients: { ids, loose, coordinates } }: AntennaSite,
  index: MastIndex,
  mostLinks: number,
): { reached: Set<number>; links: number } {
  const reached = new Set<number>();
  let links = 0;
  for (let client = 0; client < ids.length; client++) {
    const masts = loose?.[client]
      ? index.reaching(coordinates[2 * client], coordinates[2 * client + 1], mostLinks)
      : [];
    for (const mast of masts) reached.add(mast);
    links += Math.max(1, masts.length);
  }
  return { reached, links };
}

function partsOf(reached: Set<number>[]): number[][] {
  const parts = new DisjointSets(reached.length);
  for (const [home, others] of reached.entries()) for (const other of others) parts.join(home, other);
  return [...groupBy(reached.keys(), (mast) => parts.find(mast)).values()];
}

/** Cuts across the longest side, again and again, which keeps the seams short. */
function cut(
  sites: number[],
  pieces: number,
  masts: AntennaSite[],
  weightOf: (site: number) => number,
): number[][] {
  if (pieces <= 1 || sites.length === 1) return [sites.toSorted((a, b) => a - b)];
  const sorted = alongLongestSide(sites, (site) => masts[site].position as LatLon);
  const firstPieces = pieces >> 1;
  let owed = (sum(sites.map(weightOf)) * firstPieces) / pieces - weightOf(sorted[0]);
  let middle = 1;
  while (middle < sorted.length - 1 && owed > weightOf(sorted[middle]) / 2)
    owed -= weightOf(sorted[middle++]);
  return [
    ...cut(sorted.slice(0, middle), firstPieces, masts, weightOf),
    ...cut(sorted.slice(middle), pieces - firstPieces, masts, weightOf),
  ];
}

/** From west to east or from south to north, as seen at the first of them, so that no meridian is special. */
function alongLongestSide(sites: number[], positionOf: (site: number) => LatLon): number[] {
  const { lat, lon } = positionOf(sites[0]);
  const vectors = sites.map((site) => toVector(positionOf(site).lat, positionOf(site).lon));
  const [eastings, northings] = [toVector(0, lon + 90), toVector(lat + 90, lon)].map(([x, y, z]) =>
    vectors.map((vector) => vector[0] * x + vector[1] * y + vector[2] * z),
  );
  const extent = (values: number[]): number =>
    values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
  const along = extent(eastings) >= extent(northings) ? eastings : northings;
  return [...sites.keys()].sort((a, b) => along[a] - along[b]).map((place) => sites[place]);
}
