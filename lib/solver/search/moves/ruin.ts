/** Ruin and recreate, for beams that stand in each other's way: none of them can move until its neighbours have. */
import { clientsOn } from "../../core/solution.ts";
import type { MoveContext } from "./context.ts";

const MOST_BOUGHT = 5;

export function ruin(context: MoveContext, pivot: number): void {
  const { state, solution, aimer, random } = context;
  let displaced = [pivot];
  for (let count = 2 + random.below(2); count > 0; count--) {
    const old = context.beamNear(random.pick(displaced));
    if (!old) continue;
    displaced = displaced.concat(clientsOn(old));
    state.close(old);
    // An installed antenna stays. An omni's arc of clients may then start anywhere.
    if (old.aim.isInstalled) state.open(old.aim, 360 * random.uniform());
  }
  context.matching.seatAll(displaced);
  for (let tries = 0; tries < MOST_BOUGHT && context.canBuy; tries++) {
    const waiting = displaced.filter((client) => !solution.beamOf[client]);
    if (waiting.length === 0) return;
    const aim = aimer.through({
      pivot: tries === 0 && !solution.beamOf[pivot] ? pivot : random.pick(waiting),
      money: Math.min(context.most - solution.cost, Number.MAX_VALUE),
      mayBeNew: solution.newBeams < context.mostNew,
    });
    const beam = aim && context.open(aim);
    if (beam) context.reseat(waiting, beam);
  }
}
