/** The commonest move: a beam near the pivot gives way to the best one through it, of any model and on any mast. */
import { clientsOn } from "../../core/solution.ts";
import { FEW_OUT, type MoveContext } from "./context.ts";

/** Makes no move, and says so, if it sees none that could leave at most `threshold` of weight out. */
export function reaim(context: MoveContext, pivot: number, threshold: number): boolean {
  const { state, solution, aimer } = context;
  const old = context.beamNear(pivot);
  if (!old || old.aim.isInstalled) return false;
  const { mast, today } = old.aim;
  const freed = old.model.cost + (solution.atMast[mast].length === 1 ? old.mast.cost : 0);
  const aim = aimer.through({
    pivot,
    old,
    bar: state.outWeight + old.sole - waitingForRoom(context) - threshold - 1e-9,
    money: Math.min(context.most - solution.cost + freed, Number.MAX_VALUE),
    mayBeNew: today < 0 || solution.newBeams < context.mostNew,
  });
  if (!aim) return false;
  const displaced = clientsOn(old);
  state.close(old);
  const beam = context.open(aim);
  if (beam) context.reseat(displaced, beam, threshold);
  else state.undo();
  return beam !== undefined;
}

/** The weight of those who are out though a beam covers them. A move may seat them without covering them itself. */
function waitingForRoom({ state: { out, beamsOver, weights }, isLimited }: MoveContext): number {
  if (!isLimited || out.length > FEW_OUT) return 0;
  return out.reduce((sum, client) => (beamsOver[client].length > 0 ? sum + weights[client] : sum), 0);
}
