/** Add and drop: the best beam through the pivot goes up, and what is least missed, anywhere, pays for it. */
import type { Beam } from "../../core/beam.ts";
import { NEARLY_FREE } from "../../core/problem.ts";
import { clientsOn } from "../../core/solution.ts";
import type { MoveContext } from "./context.ts";

/** Where beams fill up, about this share of a dropped beam's other clients will find no room. */
const UNSEATED = 0.3;
/** A mast that the covering programme builds in full counts as this much more missed. */
const LOYALTY = 2;

export function relocate(context: MoveContext, pivot: number): void {
  const { aimer, random, mostNew } = context;
  const mayBeNew = mostNew > 0 && (mostNew === Infinity || random.below(2) === 0);
  const aim = aimer.through({ pivot, money: Infinity, mayBeNew });
  const beam = aim && context.open(aim);
  if (!beam) return;
  context.reseat([], beam);
  trim(context, beam);
}

/** Drops beams until the rest are within the ceilings. One just added goes only if no other can. */
export function trim(context: MoveContext, spared?: Beam): void {
  const { state, solution } = context;
  let displaced: number[] = [];
  while (solution.cost > context.most || solution.newBeams > context.mostNew) {
    const choice = leastMissed(context, spared) ?? (spared && spared.place >= 0 ? [spared] : []);
    if (choice.length === 0) break;
    displaced = displaced.concat(choice.flatMap(clientsOn));
    for (const beam of choice) state.close(beam);
  }
  context.reseat(displaced);
}

/** The one beam, or all the beams of one mast, that loses the least weight for what it saves. */
function leastMissed(context: MoveContext, spared?: Beam): Beam[] | undefined {
  const { state, solution, random, isLimited, scale, favour } = context;
  const { beams, atMast } = solution;
  const onlyNew = solution.newBeams > context.mostNew;
  const lossOf = (beam: Beam): number =>
    beam.sole + (isLimited ? UNSEATED * scale * beam.links.length * (0.5 + random.uniform()) : 0);
  let choice: Beam[] | undefined;
  let least = Infinity;
  for (let seen = 0, place = random.below(beams.length); seen < beams.length; seen++) {
    const beam = beams[place];
    place = place + 1 < beams.length ? place + 1 : 0;
    const { mast, today, isInstalled } = beam.aim;
    if (beam === spared || isInstalled || (onlyNew && today >= 0)) continue;
    const alone = lossOf(beam) / (beam.model.cost || NEARLY_FREE);
    if (alone < least) [choice, least] = [[beam], alone];
    if (beam.mast.cost === 0 || onlyNew || atMast[mast][0] !== beam || mast === spared?.aim.mast) continue;
    let [loss, saved] = [0, beam.mast.cost];
    for (const other of atMast[mast]) [loss, saved] = [loss + lossOf(other), saved + other.model.cost];
    const whole = (loss / saved) * (1 + LOYALTY * favour[mast]);
    if (whole < least) [choice, least] = [[...atMast[mast]], whole];
  }
  state.work += 4 * beams.length;
  return choice;
}
