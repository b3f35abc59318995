/** Chooses masts and beams together, and bounds what any plan could do. docs/network-method.md has the method. */

import { proveCost } from "./bounds/prices.ts";
import type { CostProof } from "./bounds/proof.ts";
import { offersOfParts, spend } from "./budget/budget.ts";
import { type Controls, controlsOf, workFor } from "./controls.ts";
import { counted, isCounted } from "./costs.ts";
import type { Layout } from "./layout/layout.ts";
import { installedIn, partsOf } from "./part.ts";
import { PartSearch } from "./part-search.ts";
import { stayingClose } from "./previous.ts";
import type { Budget, Network, NetworkOptions, NetworkPlan, Offers } from "./problem.ts";
import { Random } from "./random.ts";
import { beamsOf, layoutsOf, proofOf, withUnlinked } from "./translate.ts";

/** What is known of the number of new beams that a layout's clients need. */
interface Counted {
  proof: CostProof;
  bound: number;
}

export function searchNetwork(network: Network, options: NetworkOptions = {}): NetworkPlan {
  const { goal } = options;
  const starts = layoutsOf(partsOf(network), options.start);
  return goal?.kind === "budget"
    ? withinBudget(network, starts, goal, options)
    : forEveryone(starts, options);
}

/** The first round for a network that shares a budget of `most` with others. */
export function offersOf(network: Network, most: number, options: NetworkOptions = {}): Offers {
  return offersOfParts(layoutsOf(partsOf(network), options.start), most, controlsOf(options));
}

function forEveryone(starts: Layout[], options: NetworkOptions): NetworkPlan {
  const { goal, onProgress } = options;
  const searches: PartSearch[] = [];
  const installed = goal ? 0 : starts.reduce((sum, { part }) => sum + installedIn(part).length, 0);
  const total = (column: "cost" | "bound"): number =>
    searches.reduce((sum, search) => sum + search[column] * search.part.unit, installed);
  const tell = unlessRepeated(onProgress);
  const controls = controlsOf(options, () => tell?.(total("cost"), total("bound")));
  for (const start of starts) searches.push(new PartSearch(start, controls));
  controls.onChange();
  // Stage by stage, so that a stop finds every part about as far along.
  for (const search of searches) search.planQuickly();
  for (const search of searches) search.prove();
  for (const search of searches) search.planThoroughly();

  const fresh = searches.map(({ layout }) => layout);
  const layouts = stayingClose(fresh, controls);
  const counts = searches.map((search) =>
    isCounted(search.part) ? search : countFor(search.layout, search.hard, controls),
  );
  const proof = proofOf(
    layouts,
    searches.map(({ proof }) => proof),
  );
  const plan = planOf(layouts, counts, options);
  tell?.(installed + plan.cost, total("bound"));
  return { ...plan, ...(goal && { money: { bound: total("bound"), proof } }) };
}

function withinBudget(
  network: Network,
  starts: Layout[],
  budget: Budget,
  options: NetworkOptions,
): NetworkPlan {
  const controls = controlsOf(options);
  const { yields, bound, surplus, ...spending } = spend(
    starts,
    budget,
    controls,
    unlessRepeated(options.onProgress),
  );
  const layouts = stayingClose(spending.layouts, controls);
  const counts = layouts.map((layout) => countFor(layout, [], controls));
  const { proof, unpriced } = withUnlinked(network, layouts, proofOf(layouts, yields));
  const money = {
    bound: bound + unpriced,
    surplus: surplus === undefined ? undefined : surplus + unpriced,
    proof,
  };
  return { ...planOf(layouts, counts, options), money };
}

function countFor(layout: Layout, hard: number[], controls: Controls): Counted {
  const part = counted(layout.part);
  const goal = layout.count - installedIn(part).length;
  const proof = proveCost({
    part,
    layout,
    hard,
    goal,
    random: new Random(),
    work: () => workFor(part, controls, "counting"),
  });
  return { proof, bound: proof.cost };
}

function planOf(layouts: Layout[], counts: Counted[], { goal }: NetworkOptions): NetworkPlan {
  const installed = layouts.reduce((sum, { part }) => sum + installedIn(part).length, 0);
  const { clients, prices } = proofOf(
    layouts,
    counts.map(({ proof }) => proof),
  );
  return {
    beams: layouts.flatMap((layout) => beamsOf(layout, goal !== undefined)).sort((a, b) => a.mast - b.mast),
    lowerBound: counts.reduce((sum, { bound }) => sum + bound, installed),
    checkedBound: counts.reduce((sum, { proof }) => sum + proof.cost, installed),
    proof: { clients, prices },
    cost: layouts.reduce((sum, { cost, part }) => sum + cost * part.unit, 0),
  };
}

function unlessRepeated(onProgress: NetworkOptions["onProgress"]): NetworkOptions["onProgress"] {
  let told = "";
  return (
    onProgress &&
    ((value, bound) => {
      if (told !== `${value} ${bound}`) onProgress(value, bound);
      told = `${value} ${bound}`;
    })
  );
}
