/** Brings groups into a solution, as far as they keep the limits. */
import { crowdedDirections } from "../limits/arcs.ts";
import { hasRoom } from "../limits/capacity.ts";
import { bindsBeams } from "../limits/limits.ts";
import { place, unturnable } from "../limits/placement.ts";
import { firstTurn } from "./angles.ts";
import { Beam } from "./beam.ts";
import { aimWithin, Fit, type Play } from "./fit.ts";
import { type Aim, type AimedGroup, type Group, linkBetween, type Problem, serves } from "./problem.ts";
import { Solution } from "./solution.ts";
import { WorkLimit } from "./work-limit.ts";

const PLACING_WORK = 400_000;

export function solutionOf(problem: Problem, groups: Group[]): Solution {
  const solution = new Solution(problem);
  adopt(solution, groups);
  return solution;
}

/**
 * Clients who have a seat keep it. Where groups break a limit, the earlier wins. The `others` then take the nearest
 * seats, and a beam that gets nobody is left out.
 */
export function adopt(solution: Solution, groups: Group[], others?: Iterable<number>): void {
  const idle = new Set<Beam>();
  const byMast = new Map<number, Group[]>();
  for (const group of groups) if (!byMast.get(group.mast)?.push(group)) byMast.set(group.mast, [group]);
  for (const [mast, own] of byMast) {
    const { aimed, arePlaced } = aimedAt(solution, mast, own);
    const beams = solution.atMast[mast];
    // Asking the limits of each seat takes a look at every beam, which a large mast is spared if all is well.
    const isKnown =
      beams.every(({ links }) => links.length === 0) && aimed.every((group) => hasOwnArc(solution, group));
    const arcs = aimed.map(({ arc }) => arc);
    const keepsArcs =
      isKnown && crowdedDirections(arcs, solution.problem.masts[mast].limits.arcs).length === 0;
    for (const group of aimed) {
      const beam = fill(solution, group, arePlaced, keepsArcs);
      if (beam?.links.length !== 0 || beam.aim.isInstalled) continue;
      if (others) idle.add(beam);
      else solution.close(beam);
    }
  }
  for (const client of others ?? []) if (!solution.beamOf[client]) solution.reseat(client);
  for (const beam of idle) if (beam.links.length === 0) solution.close(beam);
}

/** Whether the arc that a group states is the one that its beam will have. */
function hasOwnArc({ problem }: Solution, { aim, arc, clients }: AimedGroup): boolean {
  const mast = problem.masts[aim.mast];
  if (mast.limits.arcs === Infinity) return true;
  const beam = new Beam(mast, aim, arc?.[0]);
  for (const client of clients) beam.add(linkBetween(problem, aim.mast, client));
  return beam.arc?.[0] === arc?.[0] && beam.arc?.[1] === arc?.[1];
}

function fill(
  solution: Solution,
  { aim, arc, clients }: AimedGroup,
  isPlaced: boolean,
  keepsArcs: boolean,
): Beam | undefined {
  const { problem, beamOf } = solution;
  const mast = problem.masts[aim.mast];
  let beam = solution.standing(aim);
  if (!beam && !isPlaced && !solution.admitsBeam(aim)) return undefined;
  beam ??= solution.open(new Beam(mast, aim));
  if (arc && beam.links.length === 0 && aim.width >= 360) beam.origin = arc[0];
  for (const client of clients) {
    const link = beamOf[client] ? -1 : linkBetween(problem, aim.mast, client);
    if (link < 0 || !serves(mast, aim, link)) continue;
    if (keepsArcs ? hasRoom(beam, link) : solution.admitsLink(beam, link)) solution.seat(beam, link);
  }
  return beam;
}

/** Gives each group with no aim its cheapest beam. Where widths or channels bind, those are placed together if they can be. */
export function aimedAt(
  solution: Solution,
  index: number,
  groups: Group[],
): { aimed: AimedGroup[]; arePlaced: boolean } {
  const { problem } = solution;
  const mast = problem.masts[index];
  const isTight = bindsBeams(mast.limits);
  const options = groups.flatMap((group): { group: Group; aim?: Aim; play?: Play }[] => {
    const clients = group.clients.filter((client) => linkBetween(problem, index, client) >= 0);
    if (group.aim) return [{ group: { ...group, clients }, aim: group.aim }];
    const links = clients.map((client) => linkBetween(problem, index, client));
    const [play] = Fit.of(mast, links, group.arc?.[0]).plays(isTight);
    return play && links.length > 0
      ? [{ group: { ...group, clients }, play: fromEdge(play, group.edge) }]
      : [];
  });
  const added = options.filter(({ aim }) => !aim || !solution.standing(aim));
  const azimuths = isTight
    ? place(
        [
          ...added.map(({ aim, play }) => play ?? unturnable(aim as Aim)),
          ...solution.atMast[index].map(({ aim }) => unturnable(aim)),
        ],
        mast.limits,
        new WorkLimit(PLACING_WORK + added.length ** 2, () => false),
      )
    : undefined;
  for (const [turn, option] of added.entries())
    option.aim ??= aimWithin(problem.masts, index, option.play as Play, azimuths?.[turn]);
  const aimed = options.map(({ group, aim }) => ({ ...group, aim: aim as Aim }));
  return { aimed, arePlaced: !isTight || azimuths !== undefined };
}

function fromEdge(play: Play, edge: number | undefined): Play {
  if (edge === undefined) return play;
  const hair = 1e-6;
  const lead = firstTurn(edge + play.width / 2 - play.from + hair) - hair;
  return lead > 0 && lead <= play.to - play.from + hair
    ? { ...play, from: Math.min(play.to, play.from + lead) }
    : play;
}
