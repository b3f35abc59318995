import { rolloutOf, type Step } from "../../model/bill.ts";
import type { Parts } from "../../model/bytes.ts";
import type { RunSubject } from "../subject.ts";
import { rounded } from "../text.ts";
import { Sheet } from "./csv.ts";

const ROLLOUT_SHEET = new Sheet<Step & { share: number }>({
  order: ({ item }) => item.order,
  beam: ({ item }) => item.id,
  model: ({ item }) => item.model,
  clients: ({ item }) => item.clients,
  demand: ({ item }) => item.demand,
  beam_cost: ({ item }) => item.cost,
  mast_cost: ({ mastCost }) => mastCost,
  total_cost: ({ after }) => after.spent,
  total_clients: ({ after }) => after.clients,
  total_demand: ({ after }) => after.demand,
  percent_served: ({ share }) => rounded(100 * share, 4),
});

/** A line for each new beam of the whole run. The totals take in what the installed antennas serve. */
export function* rolloutLines({ sites, network }: RunSubject): Parts {
  yield ROLLOUT_SHEET.header;
  for (const step of rolloutOf(sites.flatMap(({ bill }) => bill ?? [])).steps)
    yield* ROLLOUT_SHEET.lines(step.site, [{ ...step, share: step.after.demand / (network?.demand || 1) }]);
}
