/** The top of the page, for a plan for least cost, or for the most demand. */
import type { NetworkResult } from "../../model/result.ts";
import { counted, figure, percent, price } from "../../model/wording.ts";
import { describeBudget } from "../goal-wording.ts";
import type { SiteSummary } from "../summary.ts";
import { boundTile, tile, total } from "./tile.ts";

/** The goal and its bound first, and then the beams. */
export function goalTiles(network: NetworkResult, sites: SiteSummary[]): string[] {
  const {
    status,
    cost,
    costBound = 0,
    checkedCostBound = 0,
    served,
    servedBound = 0,
    demand = 0,
    checkedServedBound = demand,
  } = network;
  const added = total(sites, (site) => site.newCount ?? site.count);
  const installed = network.count > added ? `, beside ${figure(network.count - added)} installed` : "";
  if (served === undefined) {
    const masts = total(sites, ({ bill }) => bill?.mastCost);
    return [
      tile("Cost", price(cost ?? 0), masts > 0 ? `${price(masts)} of it for masts` : "all of it for beams"),
      boundTile("Lower bound", price(costBound), price(checkedCostBound), status),
      tile("New beams", added, `in the whole network${installed}`),
    ];
  }
  const [most, checked] = [servedBound, checkedServedBound].map((bound) => percent(bound, demand));
  const allowed =
    network.budget === undefined ? "in the whole network" : `of a budget of ${describeBudget(network)}`;
  return [
    tile("Demand served", percent(served, demand), `${figure(served)} of ${figure(demand)}`),
    boundTile("Upper bound", most, checked, status),
    cost === undefined
      ? tile("New beams", added, allowed + installed)
      : tile("Spent", price(cost), `${allowed}, on ${counted(added, "beam")}`),
  ];
}
