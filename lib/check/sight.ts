import type { AntennaSite } from "../model/instance.ts";
import type { Result, SiteResult } from "../model/result.ts";
import { isBlocked, View } from "../model/sight.ts";
import { sum } from "../model/sum.ts";
import { counted, figure } from "../model/wording.ts";
import type { Terrain } from "../terrain/terrain.ts";

export function wasOnTerrain(results: SiteResult[]): boolean {
  return results.some(({ sight }) => sight);
}

/** Without the terrain that a plan was made on, nothing can be said of the links that it does not use. */
export function lacksTerrain(results: SiteResult[], terrain?: Terrain): boolean {
  return !terrain && wasOnTerrain(results);
}

/** `members` are each beam's clients. */
export function sightFaults(
  site: AntennaSite,
  result: SiteResult,
  members: number[][],
  calledHidden: number[],
): string[] {
  const { sight, clients } = site;
  if (!sight) return [];
  const faults = result.beams.flatMap((beam, index) =>
    members[index]
      .filter((client) => isBlocked(site, client))
      .map((client) => {
        const depth = figure(Number((-sight.clearances[client]).toFixed(2)));
        const cause =
          sight.views[client] === View.hidden
            ? `the ground is ${depth} m too high`
            : "some of the ground is unknown";
        return `beam ${beam.id} has no line of sight to client ${clients.ids.at(client)}: ${cause}`;
      }),
  );
  for (const client of calledHidden) {
    if (sight.views[client] !== View.hidden)
      faults.push(`client ${clients.ids.at(client)} is said to be hidden, but the ground does not hide it`);
  }
  const unchecked = sum(
    members,
    (served) => served.filter((client) => sight.views[client] === View.unchecked).length,
  );
  if (result.sight && result.sight.unchecked !== unchecked) {
    faults.push(
      `it serves ${counted(unchecked, "client")} over unknown ground, but says ${result.sight.unchecked}`,
    );
  }
  return faults;
}

/** What must be taken on trust when a result that was planned on terrain is checked with none. */
export function uncheckedWithoutTerrain(
  { sites, network, channels }: Result,
  terrain?: Terrain,
): string | undefined {
  if (!lacksTerrain(sites, terrain)) return undefined;
  const served = sum(sites, ({ beams }) => sum(beams, ({ clients }) => clients.length));
  const unreachable = sum(sites, (site) => site.unreachable.length);
  const parts = [
    `the sight lines to ${counted(served, "served client")}`,
    unreachable > 0 && `whether ${counted(unreachable, "unreachable client")} could be served`,
    network && "the network's bound",
    channels && "the conflicts between masts",
  ];
  return `Not checked: ${parts.filter(Boolean).join("; ")}. The plan was made on terrain, so give the same with --terrain.`;
}
