/** What the whole upload's plan costs and serves, and how much better any could do. */
import { type Bill, spendOf } from "../../model/bill.ts";
import type { NetworkRules } from "../../model/instance.ts";
import { amountOf } from "../../model/money.ts";
import type { NetworkResult } from "../../model/result.ts";
import { sum, tidied } from "../../model/sum.ts";

export function moneyTotals(rules: NetworkRules, demand: number, bills: Bill[]): Partial<NetworkResult> {
  const served = tidied(
    sum(
      bills.flatMap(({ items }) => items),
      (item) => item.demand,
    ),
  );
  return {
    ...(rules.minimize && { cost: amountOf(sum(bills, spendOf)), costBound: 0, checkedCostBound: 0 }),
    ...(rules.budget !== undefined && {
      budget: rules.budget,
      served,
      servedBound: demand,
      checkedServedBound: demand,
    }),
    demand,
  };
}
