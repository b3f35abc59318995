/** Synthetic networks, on a flat earth in metres, and the solver's input for any such. */
import { type Antenna, EDGE_SLACK, longestRange } from "../lib/model/antenna.ts";
import { bearingOfOffset } from "../lib/model/geodesy.ts";
import type { AntennaSite } from "../lib/model/instance.ts";
import { sum } from "../lib/model/sum.ts";
import { type LinkedMast, linkedMast, linkedProblem } from "../lib/planning/links.ts";
import { reachOf } from "../lib/planning/reach.ts";
import { type AimedGroup, type Group, type Problem, toleranceOf } from "../lib/solver/core/problem.ts";
import { groupsOf } from "../lib/solver/cover/cover.ts";
import { exact } from "../lib/solver/cover/exact.ts";
import { preparePoints } from "../lib/solver/cover/points.ts";
import { seeded } from "./random.ts";
import { siteWith } from "./site.ts";

export type Spot = [east: number, north: number];

export interface Landscape {
  masts: Spot[];
  clients: Spot[];
}

export const HORNS: Antenna = {
  catalog: [
    { name: "narrow", width: 25, range: 5500 },
    { name: "middle", width: 50, range: 4000 },
    { name: "wide", width: 100, range: 2700 },
    { name: "round", width: 360, range: 800 },
  ],
};
/** For `HORNS`: its models cost from 6 to 13, and each mast five times the middle one. */
export const PRICES = { mast: 50, beams: [13, 10, 12, 6] };

/** Metres between neighbouring masts, and how the clients lie among them. */
const KINDS = {
  /** Evenly spread, with masts far enough apart for most clients to have three or four within reach. */
  plain: { spacing: 5000, inTowns: 0, townRadius: 0 },
  /** Most live in towns of very different sizes. */
  towns: { spacing: 4000, inTowns: 0.85, townRadius: 700 },
  /** Many masts within reach of everyone. */
  city: { spacing: 2200, inTowns: 0.5, townRadius: 1200 },
};
export type NetworkKind = keyof typeof KINDS;
export const NETWORK_KINDS = Object.keys(KINDS) as NetworkKind[];

/** Masts stand on a shaken square grid, so that the network is connected wherever there are clients. */
export function landscapeOf(kind: NetworkKind, mastCount: number, clientCount: number, seed = 1): Landscape {
  const { spacing, inTowns, townRadius } = KINDS[kind];
  const { uniform, between, normal } = seeded(seed);
  const columns = Math.ceil(Math.sqrt(mastCount));
  const inCell = (cell: number, shake: number): Spot => [
    ((cell % columns) + between(-shake, shake)) * spacing,
    (Math.floor(cell / columns) + between(-shake, shake)) * spacing,
  ];
  const anywhere = (): Spot => inCell(Math.floor(uniform() * mastCount), 0.5);
  const masts = Array.from({ length: mastCount }, (_, cell) => inCell(cell, 0.35));
  const towns = Array.from({ length: Math.ceil(mastCount / 2) }, anywhere);
  // A town is drawn as often as it is listed.
  const draws = towns.flatMap((town) => Array.from({ length: Math.ceil(12 * uniform() ** 3) }, () => town));
  const clients = Array.from({ length: clientCount }, (): Spot => {
    if (uniform() >= inTowns) return anywhere();
    const [east, north] = draws[Math.floor(uniform() * draws.length)];
    return [east + townRadius * normal(), north + townRadius * normal()];
  });
  return { masts, clients };
}

/** Every mast has `HORNS`, and every client a worth of 1. With no costs, beams are counted. */
export function networkOf({ masts, clients }: Landscape, costs?: AntennaSite["costs"]): Problem {
  const range = longestRange(HORNS) * EDGE_SLACK;
  const mastAt = ([east, north]: Spot, index: number): LinkedMast => {
    const near = clients.flatMap(([x, y], client) =>
      Math.abs(x - east) > range || Math.abs(y - north) > range
        ? []
        : { client, ...bearingOfOffset(x - east, y - north) },
    );
    const azimuths = Float64Array.from(near, ({ azimuth }) => azimuth);
    const distances = Float64Array.from(near, ({ distance }) => distance);
    const site = { ...siteWith({ azimuths, distances }, {}), antenna: HORNS, costs };
    return linkedMast(reachOf(site), { index, numberOf: (place) => near[place].client, previous: [] });
  };
  const { length } = clients;
  return linkedProblem(masts.map(mastAt), new Uint8Array(length), new Float64Array(length).fill(1)).problem;
}

/** Each client on its nearest mast, and each mast's least cover. It pays no heed to capacities or limits. */
export function nearestPlan({ masts, worths }: Problem): Group[] {
  const nearest = new Float64Array(worths.length).fill(Infinity);
  const homes = new Int32Array(worths.length);
  masts.forEach(({ clients, distances }, mast) => {
    clients.forEach((client, link) => {
      if (distances[link] < nearest[client]) [nearest[client], homes[client]] = [distances[link], mast];
    });
  });
  return masts.flatMap((mast, index) => {
    const { clients, bearings } = mast;
    const own = [...clients.keys()].filter(
      (link) => homes[clients[link]] === index && toleranceOf(mast, link) > 0,
    );
    const points = preparePoints(
      Float64Array.from(own, (link) => bearings[link] || 0),
      Float64Array.from(own, (link) => toleranceOf(mast, link)),
      360,
    );
    return groupsOf(points, exact(points).cover).map(({ members, arc }) => ({
      mast: index,
      clients: members.map((member) => clients[own[member]]),
      arc,
    }));
  });
}

export function costOf({ masts }: Problem, groups: AimedGroup[]): number {
  const used = [...new Set(groups.map(({ mast }) => masts[mast]))];
  return sum(used, ({ cost }) => cost) + sum(groups, ({ mast, aim }) => masts[mast].models[aim.model].cost);
}
