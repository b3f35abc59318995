/** Regroups a site's clients in runs, round some groups that stay as they are. */

import { EDGE_SLACK, isCatalog } from "../../../model/antenna.ts";
import { polarOf } from "../../../model/geodesy.ts";
import type { AntennaSite } from "../../../model/instance.ts";
import type { WorkLimit } from "../../../solver/core/work-limit.ts";
import { unrolled } from "../../../solver/cover/points.ts";
import type { Tile, TileShape } from "../../../solver/exact/rows.ts";
import { tile } from "../../../solver/exact/tiling.ts";
import type { Sector } from "../../../solver/limits/widths.ts";
import { LEAST_WIDTH, leastWidthFor, needOf } from "../../need.ts";
import { demandOf, modelCapacity, type Reach } from "../../reach.ts";
import { byPoint, plainGroups, remainderOf } from "../covered.ts";
import type { Group } from "../grouping.ts";
import { playOf, seated } from "./seated.ts";

/** A search for groups whose full widths keep `limit`. The counts include fixed beams. */
export interface Goal {
  limit: number;
  least: number;
  most: number;
}

export interface Found {
  groups?: Group[];
  /** There are no fewer groups than these, or than `most + 1` if there are none. */
  proven: boolean;
}

/** Its proof speaks of plans that have the `staying` groups. */
export function tiled(reach: Reach, staying: Group[], { limit, least, most }: Goal, work: WorkLimit): Found {
  const { site } = reach;
  const { distances } = polarOf(site);
  const remainder = remainderOf(
    reach,
    staying.map(({ clients }) => ({ covers: clients })),
  );
  const { points, onMast } = remainder;
  let groups: Group[] | undefined;
  const accepts = (tiles: Tile[]): boolean => {
    const runs = plainGroups(
      site,
      [],
      { ...remainder, onMast: [] },
      tiles.map(({ first, last }) => [first, last]),
    );
    const laid = runs.map((run, index) => ({ ...run, edge: tiles[index].start }));
    const all = seated(site, [...staying, ...withMastClients(site, laid, onMast)], limit, work);
    if (!all || all.length > Math.min(most, groups?.length ?? Infinity)) return false;
    groups = all;
    return true;
  };
  if (points.size === 0) {
    accepts([]);
    return { groups, proven: false };
  }
  const problem = {
    points: unrolled(points),
    distances: byPoint(remainder, (farthest, client) => Math.max(farthest, distances[client])),
    loads: byPoint(remainder, (load, client) => load + demandOf(site, client)),
    shapes: shapesOf(site),
    margin: site.rules.margin ?? 0,
    standing: staying.flatMap((group): Sector[] => {
      const play = playOf(site, group);
      return play ? [{ start: play.earliest, end: play.earliest + play.width }] : [];
    }),
    limit,
  };
  const range = { least: least - staying.length, most: most - staying.length };
  const { tiles, proven } = tile(problem, range, accepts, work);
  return { groups, proven: proven && groups?.length === (tiles && tiles.length + staying.length) };
}

function shapesOf(site: AntennaSite): TileShape[] {
  const { antenna } = site;
  if (!isCatalog(antenna)) {
    const width = Math.max(antenna.minWidth, LEAST_WIDTH);
    return [{ width, grows: true, range: Infinity, capacity: modelCapacity(site) * EDGE_SLACK }];
  }
  return antenna.catalog.map((model) => ({
    width: model.width,
    grows: false,
    range: model.range * EDGE_SLACK,
    capacity: modelCapacity(site, model) * EDGE_SLACK,
  }));
}

/** Each client on the mast joins the first group that takes it at no cost in width, or starts its own. */
function withMastClients(site: AntennaSite, groups: Group[], onMast: number[]): Group[] {
  const hosts = groups.map((group) => ({ group, need: needOf(site, group.clients, group.arc) }));
  for (const client of onMast) {
    const demand = demandOf(site, client);
    const host = hosts.find(({ need, group }) => {
      const width = leastWidthFor(site, { ...need, load: need.load + demand });
      return width !== undefined && (!group.arc || width === leastWidthFor(site, need));
    });
    if (host) {
      host.group.clients.push(client);
      host.need.load += demand;
    } else hosts.push({ group: { clients: [client] }, need: needOf(site, [client]) });
  }
  if (onMast.length > 0) for (const { group } of hosts) group.clients.sort((a, b) => a - b);
  return hosts.map(({ group }) => group);
}
