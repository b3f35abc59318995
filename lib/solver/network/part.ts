/** Masts that share no client, directly or through others, are separate problems. */
import { sortedBy } from "../order.ts";
import { type Kind, kindsOf, unitOf } from "./costs.ts";
import { DisjointSets } from "./disjoint-sets.ts";
import type { FixedBeam, Mast, Network } from "./problem.ts";

const MOST_SLICES = 512;

/** One connected part, with its own numbers for clients, masts and links. */
export interface Part {
  /** The network's number for each client. They come in the order of their first links, so neighbours lie together. */
  clients: Int32Array;
  demands: Float64Array;
  elsewhere: Uint8Array;
  masts: PartMast[];
  /** The part's costs are in units of this many of the network's. At 0 all is free, and its beams are counted. */
  unit: number;
  links: Links;
  /** A client's links are `byClient[firstOf[client]]` up to, but not including, `byClient[firstOf[client + 1]]`. */
  firstOf: Int32Array;
  byClient: Int32Array;
  /** Each client's tolerances added up. The less that is, the harder it is to serve; at 0 no new beam can. */
  ease: Float64Array;
  /** Clients have the same cell when their most tolerant links are to one mast, and within about a beam of each other. */
  cells: Int32Array;
}

/** By mast and then clockwise from north, with those on the mast last. */
export interface Links {
  client: Int32Array;
  mast: Int32Array;
  azimuth: Float64Array;
  distance: Float64Array;
  tolerance: Float64Array;
  /** Its number on its mast, in the network. */
  source: Int32Array;
}

export interface PartMast extends Pick<Mast, "models" | "rangeAt" | "maxOverlap" | "cost"> {
  /** Its number in the network. */
  source: number;
  /** Its links are `first` up to, but not including, `end`. */
  first: number;
  end: number;
  kinds: Kind[];
  fixed: Fixed[];
}

export interface Fixed extends Omit<FixedBeam, "covers"> {
  mast: number;
  /** Its number on its mast. */
  source: number;
  covers: Set<number>;
}

export function partsOf(network: Network): Part[] {
  const { masts, demands } = network;
  const usable = masts.map(usableLinks);
  const joined = new DisjointSets(masts.length);
  const firstMast = new Int32Array(demands.length).fill(-1);
  for (const [mast, { clients }] of masts.entries()) {
    for (const link of usable[mast]) {
      if (firstMast[clients[link]] < 0) firstMast[clients[link]] = mast;
      else joined.join(mast, firstMast[clients[link]]);
    }
  }
  const members = new Map<number, { masts: number[]; clients: number[] }>();
  const renumbered = new Int32Array(demands.length);
  for (const [mast, { clients }] of masts.entries()) {
    const part = members.get(joined.find(mast)) ?? { masts: [], clients: [] };
    members.set(joined.find(mast), part);
    part.masts.push(mast);
    for (const link of usable[mast]) {
      if (firstMast[clients[link]] === mast) renumbered[clients[link]] = part.clients.push(clients[link]) - 1;
    }
  }
  return [...members.values()].map((part) => partOf(network, part, usable, renumbered));
}

/** Those that a new or an installed beam could serve, in the order of `Links`. */
function usableLinks({ azimuths, tolerances, fixed }: Mast): Int32Array {
  const covered = new Set(fixed.flatMap(({ installed, covers }) => (installed ? covers : [])));
  const links: number[] = [];
  for (let link = 0; link < tolerances.length; link++) {
    if (tolerances[link] > 0 || covered.has(link)) links.push(link);
  }
  return Int32Array.from(sortedBy(links, (link) => (Number.isNaN(azimuths[link]) ? 360 : azimuths[link])));
}

function partOf(
  network: Network,
  members: { masts: number[]; clients: number[] },
  usable: Int32Array[],
  renumbered: Int32Array,
): Part {
  const size = members.masts.reduce((sum, mast) => sum + usable[mast].length, 0);
  const links: Links = {
    client: new Int32Array(size),
    mast: new Int32Array(size),
    azimuth: new Float64Array(size),
    distance: new Float64Array(size),
    tolerance: new Float64Array(size),
    source: new Int32Array(size),
  };
  const unit = unitOf(members.masts.map((source) => network.masts[source]));
  const beamCost = (cost: number): number => (unit > 0 ? cost / unit : 1);
  let end = 0;
  const masts = members.masts.map((source, mast): PartMast => {
    const { clients, azimuths, distances, tolerances, rangeAt, maxOverlap, fixed } = network.masts[source];
    const models = network.masts[source].models.map((model) => ({ ...model, cost: beamCost(model.cost) }));
    const cost = network.masts[source].cost / (unit || 1);
    const first = end;
    for (const link of usable[source]) {
      links.client[end] = renumbered[clients[link]];
      links.mast[end] = mast;
      links.azimuth[end] = azimuths[link];
      links.distance[end] = distances[link];
      links.tolerance[end] = tolerances[link];
      links.source[end++] = link;
    }
    const own: PartMast = {
      source,
      first,
      end,
      models,
      kinds: kindsOf(models),
      cost,
      rangeAt,
      maxOverlap,
      fixed: [],
    };
    if (fixed.length === 0) return own;
    const asOwn = linkFinder(links, own);
    own.fixed = fixed.map(({ installed, range, capacity, cost, behind, covers, served }, index) => {
      const covered = new Set(asOwn(covers));
      const stillServed = asOwn(served).filter((link) => covered.has(link));
      return {
        installed,
        range,
        capacity,
        cost: installed ? 0 : beamCost(cost),
        behind,
        covers: covered,
        served: stillServed,
        mast,
        source: index,
      };
    });
    return own;
  });
  return assembled(network, Int32Array.from(members.clients), masts, links, unit);
}

/** Some masts of a part, without their fixed beams, and those of their clients that are wanted. Its sources are the part's numbers. */
export function partWithin(part: Part, some: number[], isWanted: (client: number) => boolean): Part {
  const { links } = part;
  const renumbered = new Map<number, number>();
  const kept: number[] = [];
  const masts = some.map((source): PartMast => {
    const mast = part.masts[source];
    const first = kept.length;
    for (let link = mast.first; link < mast.end; link++) {
      if (!isWanted(links.client[link])) continue;
      kept.push(link);
      if (!renumbered.has(links.client[link])) renumbered.set(links.client[link], renumbered.size);
    }
    return { ...mast, source, first, end: kept.length, fixed: [] };
  });
  const source = Int32Array.from(kept);
  const column = (values: Float64Array): Float64Array => new Float64Array(source).map((link) => values[link]);
  const own: Links = {
    client: source.map((link) => renumbered.get(links.client[link]) as number),
    mast: source.map((link) => some.indexOf(links.mast[link])),
    azimuth: column(links.azimuth),
    distance: column(links.distance),
    tolerance: column(links.tolerance),
    source,
  };
  return assembled(part, Int32Array.from(renumbered.keys()), masts, own, part.unit);
}

function assembled(
  { demands, elsewhere }: Pick<Network, "demands" | "elsewhere">,
  clients: Int32Array,
  masts: PartMast[],
  links: Links,
  unit: number,
): Part {
  return {
    clients,
    demands: new Float64Array(clients).map((client) => demands[client]),
    elsewhere: new Uint8Array(clients.length).map((_, place) => elsewhere?.[clients[place]] ?? 0),
    masts,
    unit,
    links,
    ...indexByClient(links, clients.length),
    ...hardnessOf(links, clients.length),
  };
}

/** Turns the network's numbers for a mast's links into the part's, and leaves out those of no use. */
export function linkFinder({ source }: Links, { first, end }: PartMast): (links: number[]) => number[] {
  const size = source.subarray(first, end).reduce((most, link) => Math.max(most, link + 1), 0);
  const own = new Int32Array(size).fill(-1);
  for (let link = first; link < end; link++) own[source[link]] = link;
  return (links) => links.map((link) => own[link] ?? -1).filter((link) => link >= 0);
}

function indexByClient({ client }: Links, clients: number): Pick<Part, "firstOf" | "byClient"> {
  const firstOf = new Int32Array(clients + 1);
  for (let link = 0; link < client.length; link++) firstOf[client[link] + 1]++;
  for (let next = 1; next <= clients; next++) firstOf[next] += firstOf[next - 1];
  const cursors = firstOf.slice();
  const byClient = new Int32Array(client.length);
  for (let link = 0; link < client.length; link++) byClient[cursors[client[link]]++] = link;
  return { firstOf, byClient };
}

export function linksOf({ firstOf, byClient }: Part, client: number): Int32Array {
  return byClient.subarray(firstOf[client], firstOf[client + 1]);
}

function hardnessOf(
  { client, mast, azimuth, tolerance }: Links,
  clients: number,
): Pick<Part, "ease" | "cells"> {
  const ease = new Float64Array(clients);
  const widest = new Float64Array(clients);
  const cells = new Int32Array(clients);
  for (let link = 0; link < client.length; link++) {
    ease[client[link]] += tolerance[link];
    if (tolerance[link] <= widest[client[link]]) continue;
    widest[client[link]] = tolerance[link];
    let slices = 1;
    while (slices < MOST_SLICES && 2 * slices * tolerance[link] <= 360) slices *= 2;
    cells[client[link]] =
      2 * MOST_SLICES * mast[link] + slices + Math.floor(((azimuth[link] || 0) / 360) * slices);
  }
  return { ease, cells };
}

/** What the network's money comes to in the part's. */
export function inUnitsOf({ unit }: Part, money: number): number {
  return unit > 0 ? Math.floor(money / unit) : Infinity;
}

export function installedIn({ masts }: Part): Fixed[] {
  return masts.flatMap(({ fixed }) => fixed.filter(({ installed }) => installed));
}

export function keptIn({ masts }: Part): Fixed[] {
  return masts.flatMap(({ fixed }) => fixed.filter(({ installed }) => !installed));
}

/** The demand of these links' clients, or else of all. */
export function loadOf({ demands, links }: Part, some?: Iterable<number>): number {
  if (!some) return demands.reduce((sum, demand) => sum + demand, 0);
  let load = 0;
  for (const link of some) load += demands[links.client[link]];
  return load;
}

/** Whether it covers more than it can carry. */
export function isOverbooked(part: Part, { covers, capacity }: Fixed): boolean {
  return capacity < Infinity && loadOf(part, covers) > capacity;
}

/** Whether some beam, new or installed, could be asked to carry too much. */
export function hasCapacities(part: Part): boolean {
  const { masts, demands, links } = part;
  const isTight = ({ first, end, models }: PartMast): boolean => {
    let load = 0;
    for (let link = first; link < end; link++) load += demands[links.client[link]];
    return models.some(({ capacity }) => capacity < load);
  };
  return masts.some(isTight) || installedIn(part).some((beam) => isOverbooked(part, beam));
}
