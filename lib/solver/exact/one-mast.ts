/** A mast with hard edges and one price for its beams, with no thought of capacity, widths or channels, is the paper's problem. */
import { firstTurn } from "../core/angles.ts";
import { linksServed } from "../core/link-set.ts";
import { type Aim, type Group, installedOn, type Mast, toleranceOf } from "../core/problem.ts";
import { picked } from "../core/subproblem.ts";
import { WorkLimit } from "../core/work-limit.ts";
import { type Cover, groupsOf, type StopRule } from "../cover/cover.ts";
import { exact } from "../cover/exact.ts";
import { keeping } from "../cover/keeping.ts";
import type { OldBeam } from "../cover/kept-blocks.ts";
import { type Points, preparePoints, type Unrolled, unrolled } from "../cover/points.ts";

/** In blocks offered to a chain. */
const KEEPING_WORK = { least: 500_000, perBeam: 5000 };

export interface MastCover {
  /** Of new or old beams. They leave out the clients on the mast. */
  groups: Group[];
  /** Whether no cover has fewer. */
  isLeast: boolean;
}

/** The links with a bearing that a new beam can serve, and for which no installed antenna has room beside those that only such can serve. */
export function needyAt(mast: Mast, isWanted: (client: number) => boolean): number[] {
  const isCovered = new Uint8Array(mast.clients.length);
  for (const { links, loads, room } of roomsAt(mast, isWanted))
    for (const link of links) if (loads[link] <= room) isCovered[link] = 1;
  const links: number[] = [];
  for (let link = 0; link < isCovered.length && !Number.isNaN(mast.bearings[link]); link++)
    if (!isCovered[link] && isWanted(mast.clients[link]) && toleranceOf(mast, link) >= 0) links.push(link);
  return links;
}

/** An antenna has no more room than its own dependants leave it, nor than all dependants leave on all antennas. */
function roomsAt(mast: Mast, isWanted: (client: number) => boolean) {
  const antennas = installedOn(mast).map((aim) => ({
    ...mast.models[aim.model],
    links: linksServed(mast, aim),
  }));
  const hosts = new Map<number, typeof antennas>();
  for (const antenna of antennas) {
    for (const link of antenna.links) {
      if (toleranceOf(mast, link) < 0 && isWanted(mast.clients[link]))
        hosts.set(link, [...(hosts.get(link) ?? []), antenna]);
    }
  }
  const taken = new Map(antennas.map((antenna) => [antenna, 0]));
  let spare = antennas.reduce((sum, { capacity }) => sum + capacity, 0);
  for (const [link, own] of hosts) {
    spare -= Math.min(...own.map(({ loads }) => loads[link]));
    if (own.length === 1) taken.set(own[0], (taken.get(own[0]) as number) + own[0].loads[link]);
  }
  // The allowance is for sums that round another way.
  return Array.from(taken, ([antenna, load]) => ({
    ...antenna,
    room: Math.min(antenna.capacity - load, spare) + 1e-9 * antenna.capacity,
  }));
}

export function pointsOf(mast: Mast, links: number[]): Points {
  const tolerances = Float64Array.from(links, (link) => toleranceOf(mast, link));
  return preparePoints(picked(mast.bearings, links), tolerances, 360);
}

/** A least cover of those links, for a problem of this one mast. `keepsOld` makes as many of its beams old ones as it finds. */
export function coverOf(mast: Mast, links: number[], keepsOld: boolean, shouldStop: StopRule): MastCover {
  const maxOverlap = mast.limits.arcs;
  const points = pointsOf(mast, links);
  const { cover, complete } = exact(points, { maxOverlap, shouldStop });
  const asGroups = (found: Cover, aims: (Aim | undefined)[] = []): MastCover => ({
    groups: groupsOf(points, found).map(({ members, arc }, beam) => ({
      mast: 0,
      clients: members.map((input) => mast.clients[links[input]]),
      arc,
      aim: aims[beam],
    })),
    isLeast: complete,
  });
  if (!keepsOld || cover.length === 0) return asGroups(cover);

  const circle = unrolled(points);
  // The links are rising, so those of one point stand together.
  const pointOf = new Int32Array(mast.clients.length).fill(-1);
  for (let input = 0, point = -1; input < links.length; input++)
    pointOf[links[input]] = mast.bearings[links[input]] === mast.bearings[links[input - 1]] ? point : ++point;
  const old = mast.today.flatMap((aim) => {
    const beam = aim.isInstalled || shouldStop() ? undefined : oldBeamOf(mast, aim, circle, links, pointOf);
    return beam ? [{ ...beam, aim }] : [];
  });
  const work = new WorkLimit(KEEPING_WORK.least + KEEPING_WORK.perBeam * cover.length, shouldStop);
  const kept = keeping(circle, cover, old, maxOverlap, work);
  return kept
    ? asGroups(
        kept.cover,
        kept.old.map((beam) => (beam === undefined ? undefined : old[beam].aim)),
      )
    : asGroups(cover);
}

/** The paper's problem knows no distances, so the beam's range becomes the least width for which all beyond it are tall. */
function oldBeamOf(
  mast: Mast,
  aim: Aim,
  { size, x, w }: Unrolled,
  links: number[],
  pointOf: Int32Array,
): OldBeam | undefined {
  const served = new Set(linksServed(mast, aim).filter((link) => pointOf[link] >= 0));
  if (served.size === 0) return undefined;
  const behind = aim.width < 360 ? firstTurn(aim.azimuth + 180) : 0;
  let [first, last] = [Infinity, -1];
  for (const link of served) {
    const point = pointOf[link] + (mast.bearings[link] < behind ? size : 0);
    [first, last] = [Math.min(first, point), Math.max(last, point)];
  }
  if (first >= size) [first, last] = [first - size, last - size];
  let width = aim.width < 360 ? x[last] - x[first] : 360;
  const start = aim.width < 360 ? links.findIndex((link) => pointOf[link] === first) : 0;
  for (let step = 0; step < links.length; step++) {
    const link = links[(start + step) % links.length];
    if (aim.width < 360 && pointOf[link] + (start + step >= links.length ? size : 0) > last) break;
    if (!served.has(link)) width = Math.max(width, w[pointOf[link]] * (1 + Number.EPSILON));
  }
  return aim.width < 360 ? { first, last, width } : { first: 0, last: Infinity, width };
}
