import { servesBetter } from "../budget/part-budget.ts";
import { type Controls, controlsOf, workFor } from "../controls.ts";
import type { Layout } from "../layout/layout.ts";
import { Mender } from "../layout/mend.ts";
import { cutBack } from "../layout/peel.ts";
import { Shop } from "../layout/shop.ts";
import { hasCapacities, inUnitsOf, partsOf } from "../part.ts";
import { hasPast, previousLayout, servesAllOf, unservedIn } from "../previous.ts";
import type { Network, NetworkOptions, NetworkPlan, Offers } from "../problem.ts";
import { Random } from "../random.ts";
import { offersOf, searchNetwork } from "../search.ts";
import { beamsOf, layoutsOf } from "../translate.ts";
import { ceilingOf } from "./ceiling.ts";
import { sampleOf } from "./sample.ts";

const NO_PROOF = { clients: [], prices: [], rents: [] };

/** As `searchNetwork`, for a network of one mast, of which it searches about `size` clients. */
export function searchCrowd(network: Network, size: number, options: NetworkOptions): NetworkPlan {
  const { goal, start = [] } = options;
  const budget = goal?.kind === "budget" ? goal : undefined;
  const found = searchNetwork(sampleOf(network, size, budget !== undefined), {
    ...options,
    onProgress: undefined,
  });
  const controls = controlsOf(options);
  const [part] = partsOf(network);
  const [started, sampled] = [start, found.beams].map((beams) => layoutsOf([part], beams)[0]);
  const previous = hasPast(part) ? [previousLayout(part)] : [];
  // A sample's load says nothing of the beams that everyone needs under a capacity.
  const fresh = budget || !hasCapacities(part) ? [sampled.copy()] : [];
  const layouts = [...previous, started, ...fresh];
  const layout = budget
    ? richestOf(layouts, inUnitsOf(part, budget.most), controls)
    : cheapestOf(layouts, started, controls);

  // What the sample's clients need, all need. Under a budget their demands were not their own, so only prices carry over.
  const isSampleServed = servesAllOf(layout, sampled);
  const money = isSampleServed ? found.money : goal && { bound: 0, proof: NO_PROOF };
  return {
    beams: beamsOf(layout, goal !== undefined),
    cost: layout.cost * part.unit,
    lowerBound: isSampleServed && !budget ? found.lowerBound : 0,
    checkedBound: isSampleServed && !budget ? found.checkedBound : 0,
    proof: isSampleServed ? found.proof : NO_PROOF,
    money: budget ? { ...ceilingOf(network, part, size, budget), proof: NO_PROOF } : money,
  };
}

/** As `offersOf`. The last is the start, since a plan for all of a sample may leave out a few of the others. */
export function offersOfCrowd(network: Network, size: number, most: number, options: NetworkOptions): Offers {
  const { spends, served } = offersOf(sampleOf(network, size, true), most, options);
  const [{ cost, demand, part }] = layoutsOf(partsOf(network), options.start);
  if (cost * part.unit > spends[spends.length - 1]) {
    spends.push(cost * part.unit);
    served.push(Math.max(demand, served[served.length - 1]));
  }
  return { spends, served, isExact: false };
}

/** Each is made to serve whom it can, and counts only if that takes in the start's clients. The first wins a tie. */
function cheapestOf(layouts: Layout[], started: Layout, controls: Controls): Layout {
  for (const layout of layouts)
    new Mender(layout, new Random(), workFor(layout.part, controls, "serving")).serve(unservedIn(layout));
  return layouts
    .filter((layout) => servesAllOf(layout, started))
    .reduce((best, next) => (next.cost < best.cost ? next : best));
}

/** Each is cut back to the money, filled, and given what else the money buys. The first wins a tie. */
function richestOf(layouts: Layout[], most: number, controls: Controls): Layout {
  for (const layout of layouts) {
    cutBack(layout, most);
    layout.freezeCosts();
    // One whom only an installed beam reaches is not left out for want of money, so must be tried however late it is.
    for (const client of unservedIn(layout))
      if (layout.part.ease[client] === 0 || !controls.shouldStop()) layout.fit(client);
  }
  const best = layouts.reduce((best, next) => (servesBetter(next, best) ? next : best));
  const shop = new Shop(best, best.part.demands);
  const work = workFor(best.part, controls, "buying");
  while (!work.exhausted && shop.buy(most)) work.spend(shop.takeWork());
  return best;
}
