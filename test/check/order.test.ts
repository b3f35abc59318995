import { expect, test } from "vitest";
import { seeded } from "../../bench/random.ts";
import { orderFaults } from "../../lib/check/order.ts";
import { solve, verify } from "../../lib/index.ts";
import { town } from "../planning/assign/networks.ts";

const ordersOf = (items) =>
  items.length === 0
    ? [[]]
    : items.flatMap((first, index) => ordersOf(items.toSpliced(index, 1)).map((rest) => [first, ...rest]));

/** Under the curve of demand served against money spent. */
function areaOf(order) {
  const paid = new Set();
  let [served, area] = [0, 0];
  for (const { beam, site } of order) {
    area += served * ((beam.cost ?? 1) + (paid.has(site) ? 0 : (site.mastCost ?? 0)));
    paid.add(site);
    served += beam.demand;
  }
  return area;
}

test("of all the orders of small plans, exactly those with the most area pass", () => {
  const verdicts = new Set();
  for (let seed = 1; seed <= 300; seed++) {
    const random = seeded(seed);
    const pick = (...values) => values[Math.floor(random.between(0, values.length))];
    const priced = (...prices) => (seed % 4 ? pick(...prices) : undefined);
    const sites = [0, 1, 2].map(() => ({ status: "optimal", mastCost: priced(0, 1, 6), beams: [] }));
    const built = [0, 1, 2, 3, 4].map((number) => {
      const [site, beam] = [
        pick(...sites),
        { id: `b${number}`, demand: pick(0, 0.5, 1, 2, 7), cost: priced(0, 1, 2.5) },
      ];
      site.beams.push(beam);
      return { site, beam };
    });
    const orders = ordersOf(built);
    const most = Math.max(...orders.map(areaOf));
    for (const order of orders) {
      for (const [place, { beam }] of order.entries()) beam.order = place + 1;
      const passes = orderFaults(sites).length === 0;
      if (passes !== (areaOf(order) === most)) expect.fail(`Seed ${seed}: ${JSON.stringify(sites)}`);
      verdicts.add(passes);
    }
  }
  expect(verdicts.size).toBe(2);
});

test.each([{ budget: 5 }, { minimize: "cost", beamCost: 100, mastCost: 250 }])(
  "with %j, a plan whose first and last beams are swapped is refused, and both are named",
  async (settings) => {
    const upload = { ...town(2, 9, 3), effort: 0.1, ...settings };
    const result = await solve(upload);
    expect(await verify(upload, result)).toEqual([]);
    const beams = result.sites.flatMap((site) => site.beams).sort((a, b) => a.order - b.order);
    const [first, last] = [beams[0], beams.at(-1)];
    [first.order, last.order] = [last.order, first.order];
    expect(await verify(upload, result)).toEqual([
      expect.stringMatching(`sooner: it has beam .* before ${last.id}$`),
    ]);
  },
);
