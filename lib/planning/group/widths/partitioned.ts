/** Tries every way to group a few clients, leaving each as soon as its beams cannot be seated. */
import { polarOf } from "../../../model/geodesy.ts";
import type { AntennaSite } from "../../../model/instance.ts";
import { holds } from "../../../solver/packing/problem.ts";
import type { WorkLimit } from "../../../solver/work-limit.ts";
import { isWithin, needOf } from "../../need.ts";
import { hasCapacity } from "../../reach.ts";
import { arcWithin } from "../covered.ts";
import type { Group } from "../grouping.ts";
import { playOf, seated } from "./seated.ts";
import type { Found, Goal } from "./tiled.ts";

const WORK_PER_OPTION = 10;

/** Regroups the clients of `given`, with its fixed beams. */
export function partitioned(site: AntennaSite, given: Group[], goal: Goal, work: WorkLimit): Found {
  const { distances } = polarOf(site);
  const farthestFirst = given
    .flatMap(({ clients }) => clients)
    .sort((a, b) => distances[b] - distances[a] || a - b);
  const isLimited = hasCapacity(site);
  let { most } = goal;
  let best: Group[] | undefined;

  const extend = (groups: Group[], placed: number): void => {
    if (groups.length > most || most < goal.least || work.exhausted) return;
    const standing = seated(site, groups, goal.limit, work);
    if (!standing) return;
    const client = farthestFirst[placed];
    if (client === undefined) {
      [best, most] = [standing, groups.length - 1];
      return;
    }
    work.spend(WORK_PER_OPTION * groups.length);
    const options = [...groups, { clients: [] }].flatMap((group, index) =>
      joined(site, group, client).map((larger) => ({ index, larger, isFree: isSameArc(group, larger) })),
    );
    // With no capacity, a client under a group's arc costs that group nothing, as it is no farther than the others.
    const free = isLimited ? undefined : options.find(({ isFree }) => isFree);
    for (const { index, larger } of free ? [free] : options)
      extend(groups.toSpliced(index, 1, larger), placed + 1);
  };
  extend(
    given.flatMap(({ fixed }) => (fixed ? [{ clients: [], fixed }] : [])),
    0,
  );
  return { groups: best, proven: !work.exhausted };
}

function isSameArc(group: Group, larger: Group): boolean {
  const isThere = group.fixed !== undefined || group.clients.length > 0;
  return isThere && group.arc?.[0] === larger.arc?.[0] && group.arc?.[1] === larger.arc?.[1];
}

/** The ways in which one beam could serve the group and the client. A new beam's arc may grow at either end. */
function joined(site: AntennaSite, { clients: members, arc, fixed }: Group, client: number): Group[] {
  const clients = [...members, client].sort((a, b) => a - b);
  if (fixed) {
    const fits = fixed.covers.includes(client) && isWithin(needOf(site, clients).load, fixed.capacity);
    return fits ? [{ clients, arc: arcWithin(site, fixed, clients), fixed }] : [];
  }
  const { azimuths, distances } = polarOf(site);
  const azimuth = azimuths[client];
  const grown: Group["arc"][] = arc
    ? [
        [arc[0], azimuth],
        [azimuth, arc[1]],
      ]
    : [[azimuth, azimuth]];
  const arcs = distances[client] === 0 || holds(arc, azimuth) ? [arc] : grown;
  return arcs.map((larger) => ({ clients, arc: larger })).filter((group) => playOf(site, group));
}
