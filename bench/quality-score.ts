/** How good a plan is, worked out from the instance and the result alone. */
import geographiclib from "geographiclib-geodesic";
import type { Beam, Result } from "../lib/index.ts";
import { median } from "./measure.ts";
import type { Problem } from "./quality-families.ts";
import type { Position } from "./quality-networks.ts";

export interface Score {
  /** What was asked for: the demand served under a budget, else the cost, else the number of beams. */
  value: number;
  bound: number;
  /** As a share of the larger of the two. */
  gap: number;
  /** The demand that is served. */
  served: number;
  failedSites: number;
  /** Metres from a served client to its mast. */
  medianLink: number;
}

export function lineBetween(from: Position, to: Position): { azimuth: number; distance: number } {
  const { azi1 = 0, s12 = 0 } = geographiclib.Geodesic.WGS84.Inverse(from.lat, from.lon, to.lat, to.lon);
  return { azimuth: (azi1 + 360) % 360, distance: s12 };
}

/** The mast of each served client, by their ids. */
export function mastsIn({ sites }: Result): Map<string, string> {
  return new Map(
    sites.flatMap(({ id, beams }) => beams.flatMap(({ clients }) => clients.map((client) => [client, id]))),
  );
}

const total = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);

export function scoreOf(problem: Problem, result: Result): Score {
  const { sites, network } = result;
  const masts = mastsIn(result);
  const positions = new Map(problem.sites.map((site) => [site.id, site]));
  const links = problem.clients.flatMap((client) => {
    const mast = positions.get(masts.get(client.id) ?? "");
    return mast ? { demand: client.demand, length: lineBetween(mast, client).distance } : [];
  });
  const value = network?.served ?? network?.cost ?? total(sites.map(({ count }) => count));
  const bound =
    network?.servedBound ??
    network?.costBound ??
    network?.lowerBound ??
    total(sites.map(({ lowerBound }) => lowerBound));
  return {
    value,
    bound,
    gap: value === bound ? 0 : Math.abs(value - bound) / Math.max(value, bound),
    served: total(links.map(({ demand }) => demand)),
    failedSites: sites.filter(({ status }) => status === "failed").length,
    medianLink: median(links.map(({ length }) => length)) ?? 0,
  };
}

/** The previous beams that stand untouched, and the clients who must turn to another mast. */
export function changesFrom(previous: Result, result: Result): { kept: number; of: number; moved: number } {
  const settingOf = ({ id, azimuth, width, range, model, channel }: Beam): string =>
    [id, azimuth, width, range, model, channel].join();
  const [old, standing] = [previous, result].map(({ sites }) =>
    sites.flatMap(({ id, beams }) => beams.map((beam) => `${id} ${settingOf(beam)}`)),
  );
  const former = mastsIn(previous);
  return {
    kept: old.filter((setting) => standing.includes(setting)).length,
    of: old.length,
    moved: [...mastsIn(result)].filter(([client, mast]) => (former.get(client) ?? mast) !== mast).length,
  };
}
