/** The part of assigning that sees the whole upload. It does little for each client, since it runs on one core. */

import {
  type AntennaSite,
  hasChoiceOfMast,
  keptAtHome,
  type NetworkRules,
  type Site,
} from "../../model/instance.ts";
import { horizonOf, MastIndex } from "../../model/mast-index.ts";
import { hasGoal } from "../../model/money.ts";
import { type Move, moveClients } from "../../model/pool.ts";
import type { InstanceOnTerrain } from "../../terrain/survey.ts";
import { shardCount } from "../workload.ts";
import { cutIntoRegions, type Outline, REGION_LIMITS, type RegionLimits } from "./regions.ts";
import { hiddenClients, strandedClients } from "./stranded.ts";

/** Masts that are planned together. Survives JSON. */
export interface Region extends Outline, NetworkRules {
  /** For each of its sites, how many of the last clients are at home elsewhere, and cannot be served there. */
  guests: number[];
}

export interface Split {
  sites: Site[];
  /** A site that is in none is planned by itself. */
  regions: Region[];
}

/** Whether it is one mast that shares no client. */
export function isAlone({ sites, neighbours, guests }: Region): boolean {
  return sites.length === 1 && neighbours.length === 0 && guests[0] === 0;
}

export async function splitUpload(
  { sites, network, terrain }: InstanceOnTerrain,
  limits: RegionLimits = REGION_LIMITS,
): Promise<Split> {
  if (!network && !hasChoiceOfMast(sites)) return { sites, regions: [] };
  const places = [...sites.keys()].filter((place) => sites[place].kind === "antenna");
  const nearest = places.map((place) => sites[place] as AntennaSite);
  const withMasts = (changed: AntennaSite[]): Site[] => {
    const all = [...sites];
    for (const [mast, place] of places.entries()) all[place] = changed[mast];
    return all;
  };
  const index = new MastIndex(nearest.map(horizonOf));
  // On terrain, a loose client's home is the nearest mast that it can see.
  const masts = terrain ? moveClients(nearest, await hiddenClients(nearest, index, terrain)) : nearest;
  const stranded = await strandedClients(masts, index, terrain);
  if (!network) return { sites: withMasts(withAdvice(masts, stranded)), regions: [] };

  const isBest = network.assign === "best";
  const outlines = cutIntoRegions(isBest ? masts : masts.map(keptAtHome), index, limits);
  const outlineOf = new Map(outlines.flatMap((outline) => outline.sites.map((mast) => [mast, outline])));
  // A stranded client moves only if it might not be offered to the mast that can serve it.
  const moves = (isBest ? stranded : []).filter(({ from, to }) => {
    const outline = outlineOf.get(from) as Outline;
    return (
      outline !== outlineOf.get(to) || outline.mostLinks <= outline.sites.length + outline.neighbours.length
    );
  });
  const guests = masts.map(() => 0);
  for (const { to } of moves) guests[to]++;
  // A mast with nobody to share with gains only a checked bound from a search. That is not worth its shards, or the
  // memory that a large one would take.
  const isHeavy = (mast: AntennaSite): boolean =>
    shardCount(mast) > 1 || mast.clients.ids.length > limits.clients;
  const goesAlone = ({ sites: [mast, other], neighbours }: Outline): boolean =>
    other === undefined && neighbours.length === 0 && guests[mast] === 0 && isHeavy(masts[mast]);
  const regions = outlines
    .filter((outline) => hasGoal(network) || !goesAlone(outline))
    .map((outline) => ({
      ...outline,
      sites: outline.sites.map((mast) => places[mast]),
      guests: outline.sites.map((mast) => guests[mast]),
      ...network,
    }));
  return { sites: withMasts(isBest ? moveClients(masts, moves) : withAdvice(masts, stranded)), regions };
}

/** Where clients stay on their nearest mast, a stranded one is only told of the other. */
function withAdvice(masts: AntennaSite[], stranded: Move[]): AntennaSite[] {
  const advised = [...masts];
  for (const { from, client, to } of stranded) {
    if (!advised[from].otherMasts) advised[from] = { ...masts[from], otherMasts: [] };
    advised[from].otherMasts?.push([client, masts[to].id]);
  }
  return advised;
}
