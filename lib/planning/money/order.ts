/**
 * The order of building that serves demand soonest: it has the most area under the curve of demand served against
 * money spent. A mast's beams go by falling demand for their price. The mast is paid with the first, so it is joined
 * to as many of them as give the most demand for the money together. These lots and the remaining beams are then
 * built by falling demand for their price. That is Horn's rule for jobs whose precedence is a forest.
 */
import { type Bill, spendOn } from "../../model/bill.ts";
import { wholeOf } from "../../model/money.ts";

/** Beams of one mast that are built one after another. */
interface Lot {
  bill: number;
  items: number[];
  demand: number;
  spend: number;
}

const yieldOf = ({ demand, spend }: Lot): number => (spend > 0 ? demand / spend : Number.MAX_VALUE);
const bestFirst = (a: Lot, b: Lot): number => yieldOf(b) - yieldOf(a);

/** For each bill, the order of each of its items. An installed antenna has none. Ties keep the input's order. */
export function bestOrder(bills: (Bill | undefined)[]): (number | undefined)[][] {
  const orders = bills.map((bill) => (bill?.items ?? []).map((): number | undefined => undefined));
  let order = 0;
  for (const lot of bills.flatMap((bill, index) => (bill ? lotsOf(bill, index) : [])).sort(bestFirst))
    for (const item of lot.items) orders[lot.bill][item] = ++order;
  return orders;
}

function lotsOf({ mastCost = 0, items }: Bill, bill: number): Lot[] {
  const beams = items
    .flatMap((item, index): Lot[] =>
      item.installed ? [] : [{ bill, items: [index], demand: item.demand, spend: spendOn(item) }],
    )
    .sort(bestFirst);
  const first: Lot = { bill, items: [], demand: 0, spend: wholeOf(mastCost) };
  for (const beam of beams) {
    if (first.items.length > 0 && yieldOf(beam) <= yieldOf(first)) break;
    first.items.push(...beam.items);
    first.demand += beam.demand;
    first.spend += beam.spend;
  }
  return [first, ...beams.slice(first.items.length)];
}
