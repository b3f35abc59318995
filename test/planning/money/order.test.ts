import { expect, test } from "vitest";
import { seeded } from "../../../bench/random.ts";
import { bestOrder } from "../../../lib/planning/money/order.ts";

function* permutations(items) {
  if (items.length === 0) yield [];
  for (const [place, item] of items.entries())
    for (const rest of permutations(items.toSpliced(place, 1))) yield [item, ...rest];
}

/** Each unit of demand, times the money that is spent by the time it is served. */
function waiting(beams) {
  const opened = new Set();
  let spent = 0;
  return beams.reduce((total, { bill, cost, demand }) => {
    spent += cost + (opened.has(bill) ? 0 : bill.mastCost);
    opened.add(bill);
    return total + spent * demand;
  }, 0);
}

test("no order of building serves the demand sooner", () => {
  for (let seed = 1; seed <= 150; seed++) {
    const random = seeded(seed);
    const whole = (low, high) => Math.floor(random.between(low, high + 1));
    const bills = [whole(1, 3), whole(1, 2), 1].map((length) => ({
      mastCost: whole(0, 2) * whole(0, 5),
      items: Array.from({ length }, () => ({ cost: whole(0, 4), demand: whole(0, 9) })),
    }));
    const orders = bestOrder(bills);
    const beams = bills.flatMap((bill, site) =>
      bill.items.map((item, index) => ({ ...item, bill, order: orders[site][index] })),
    );
    const least = Math.min(...Array.from(permutations(beams), waiting));
    expect(waiting(beams.toSorted((a, b) => a.order - b.order)), `seed ${seed}`).toBe(least);
  }
});

test("installed antennas have no order, and counted beams go by their demand", () => {
  const items = [{ demand: 2 }, { demand: 9, installed: true }, { demand: 5 }];
  expect(bestOrder([{ items }, undefined, { items: [{ demand: 3 }] }])).toEqual([[3, undefined, 1], [], [2]]);
});
