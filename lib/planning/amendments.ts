/**
 * A beam's channel and its place in the order of building depend on every other site. Until it has them a plan is a
 * *draft*. The amendments are worked out for all drafts at once, and each site then takes its own.
 */

import type { Bill } from "../model/bill.ts";
import { hasChannels, type Instance } from "../model/instance.ts";
import { hasGoal } from "../model/money.ts";
import type { Beam, ChannelsResult } from "../model/result.ts";
import type { Terrain } from "../terrain/terrain.ts";
import { type PlannedSite, shareChannels } from "./channels/network.ts";
import { bestOrder } from "./money/order.ts";
import type { Planned } from "./pieces.ts";
import { verified } from "./verified.ts";

type Gain = Pick<Beam, "channel" | "conflicts" | "order">;

/** Survives JSON. */
export interface Amendments {
  /** By a site's place in the upload: what each of its beams gains. */
  beams: Record<number, Gain[]>;
  channels?: ChannelsResult;
}

export function makesDrafts({ network, sites }: Instance): boolean {
  return hasGoal(network) || sites.some(hasChannels);
}

/** `drafts` are in the upload's order. Only channels need their whole `plans`, so those may be left out where no site has any. */
export async function amendmentsOf(
  drafts: { index: number; bill?: Bill }[],
  plans: PlannedSite[],
  options: { terrain?: Terrain; deadline?: number },
): Promise<Amendments> {
  const orders = bestOrder(drafts.map(({ bill }) => bill));
  const shared = plans.some(({ site }) => hasChannels(site))
    ? await shareChannels(plans, options)
    : undefined;
  const beams = drafts.map(({ index }, site) => {
    const coloured: Gain[] = shared?.results[site].beams ?? orders[site].map(() => ({}));
    const gains = coloured.map(({ channel, conflicts }, beam): Gain => {
      const order = orders[site][beam];
      return { ...(channel && { channel }), ...(conflicts && { conflicts }), ...(order && { order }) };
    });
    return [index, gains];
  });
  return { beams: Object.fromEntries(beams), channels: shared?.channels };
}

/** Verified again, since its channels have changed. A draft that is reused from the night before loses that night's amendments. */
export function amended<Plan extends Planned>(draft: Plan, amendments: Amendments): Plan {
  const gains = amendments.beams[draft.index];
  const beams = draft.result.beams.map(({ conflicts: _, order: __, ...beam }, place) => ({
    ...beam,
    ...gains[place],
  }));
  return verified({ ...draft, result: { ...draft.result, beams } });
}
