/** Synthetic networks, on a flat earth in metres, and the solver's input for any such. */
import {
  type Antenna,
  EDGE_SLACK,
  isCatalog,
  lawRange,
  longestRange,
  widestBeam,
} from "../lib/model/antenna.ts";
import { bearingOfOffset } from "../lib/model/geodesy.ts";
import { groupsOf } from "../lib/solver/cover/cover.ts";
import { exact } from "../lib/solver/cover/exact.ts";
import { preparePoints } from "../lib/solver/cover/points.ts";
import type { Beam, Mast, Network } from "../lib/solver/network/problem.ts";
import { seeded } from "./random.ts";

export type Spot = [east: number, north: number];

export interface Landscape {
  masts: Spot[];
  clients: Spot[];
}

export interface Equipment {
  antenna: Antenna;
  capacity?: number;
  maxOverlap?: number;
}

export const HORNS: Antenna = {
  catalog: [
    { name: "narrow", width: 25, range: 5500 },
    { name: "middle", width: 50, range: 4000 },
    { name: "wide", width: 100, range: 2700 },
    { name: "round", width: 360, range: 800 },
  ],
};
export const LAW: Antenna = { width: 60, range: 2400, exponent: 2, minWidth: 10, maxWidth: 360 };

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

export function networkOf({ masts, clients }: Landscape, equipment: Equipment): Network {
  const { antenna, capacity = Infinity, maxOverlap = Infinity } = equipment;
  const range = longestRange(antenna) * EDGE_SLACK;
  const models = (
    isCatalog(antenna) ? antenna.catalog : [{ width: Infinity, range: Infinity, capacity }]
  ).map((model) => ({
    width: model.width * EDGE_SLACK,
    range: model.range * EDGE_SLACK,
    capacity: (model.capacity ?? capacity) * EDGE_SLACK,
    cost: 1,
  }));
  const mastAt = ([east, north]: Spot): Mast => {
    const links = clients.flatMap(([x, y], client) => {
      if (Math.abs(x - east) > range || Math.abs(y - north) > range) return [];
      const bearing = bearingOfOffset(x - east, y - north);
      return bearing.distance <= range ? [{ client, ...bearing }] : [];
    });
    return {
      clients: Int32Array.from(links, ({ client }) => client),
      azimuths: Float64Array.from(links, ({ azimuth, distance }) => (distance > 0 ? azimuth : Number.NaN)),
      distances: Float64Array.from(links, ({ distance }) => distance),
      tolerances: Float64Array.from(links, ({ distance }) => widestBeam(antenna, distance) * EDGE_SLACK),
      models,
      rangeAt: (width) =>
        isCatalog(antenna) ? Infinity : lawRange(antenna, Math.max(width, antenna.minWidth)),
      fixed: [],
      maxOverlap,
      cost: 0,
    };
  };
  return { demands: new Float64Array(clients.length).fill(1), masts: masts.map(mastAt) };
}

/** For `HORNS`: its models cost from 6 to 13, and each mast five times the middle one. */
export function withPrices(network: Network): Network {
  const prices = [13, 10, 12, 6];
  const masts = network.masts.map((mast) => ({
    ...mast,
    cost: 50,
    models: mast.models.map((model, index) => ({ ...model, cost: prices[index] })),
  }));
  return { ...network, masts };
}

/** Each client on its nearest mast, and each mast's least cover. It pays no heed to capacities. */
export function nearestPlan({ masts, demands }: Network): Beam[] {
  const nearest = new Float64Array(demands.length).fill(Infinity);
  const homes = new Int32Array(demands.length);
  masts.forEach(({ clients, distances }, mast) => {
    clients.forEach((client, link) => {
      if (distances[link] < nearest[client]) [nearest[client], homes[client]] = [distances[link], mast];
    });
  });
  return masts.flatMap(({ clients, azimuths, tolerances, maxOverlap }, mast) => {
    const own = [...clients.keys()].filter((link) => homes[clients[link]] === mast && tolerances[link] > 0);
    const points = preparePoints(
      Float64Array.from(own, (link) => azimuths[link] || 0),
      Float64Array.from(own, (link) => tolerances[link]),
      360,
    );
    return groupsOf(points, exact(points, { maxOverlap }).cover).map(({ members, arc }) => ({
      mast,
      links: members.map((member) => own[member]),
      arc,
    }));
  });
}
