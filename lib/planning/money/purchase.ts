/** With a goal, the assign step has chosen what to buy and whom it serves. The later steps may only better that. */
import type { AntennaSite } from "../../model/instance.ts";
import type { Beam } from "../../model/result.ts";
import { sum } from "../../model/sum.ts";
import { type Aimed, aimGroups } from "../aim/aim.ts";
import type { Proposal } from "../assign/assign.ts";
import { ownersOf, serveTheSame } from "../group/grouping.ts";
import { keepable, withHistory } from "../old-beams.ts";
import { type Reach, reachOf } from "../reach.ts";
import { costOfBeams } from "./accounts.ts";

/** As if no beam could serve the clients that the proposal leaves out. */
export function reachWithin({ site, tolerances, installed }: Reach, proposal: Proposal): Reach {
  const owners = ownersOf(site, proposal);
  return {
    site,
    tolerances: tolerances.map((tolerance, client) => (owners[client] < 0 ? 0 : tolerance)),
    installed: installed.map((beam) => ({
      ...beam,
      covers: beam.covers.filter((client) => owners[client] >= 0),
    })),
  };
}

/**
 * The proposal as it stands, and those of the other plans that serve its clients for no more. The cheapest come first,
 * and of them the one that keeps the most old beams. A tie goes to the others, since they have the wider margins.
 */
export function noDearer(site: AntennaSite, proposal: Proposal, others: Aimed[], previous: Beam[]): Aimed[] {
  const installed = withHistory(site, reachOf(site).installed, previous);
  const old = new Map(previous.length > 0 ? keepable(site, previous).map((beam) => [beam.id, beam]) : []);
  const proposed = aimGroups(
    site,
    proposal.map(({ clients, arc, kept }, place) => ({
      clients,
      arc,
      fixed: kept === undefined ? installed[place] : old.get(kept),
    })),
  );
  const cost = ({ beams }: Aimed): number => costOfBeams(site, beams);
  const stayed = ({ beams }: Aimed): number => sum(beams, ({ fixed }) => (fixed ? 1 : 0));
  return [
    ...others.filter((plan) => cost(plan) <= cost(proposed) && serveTheSame(site, plan.beams, proposal)),
    proposed,
  ].sort((a, b) => cost(a) - cost(b) || stayed(b) - stayed(a));
}
