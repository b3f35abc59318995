/** Margins, limits on widths and channels, where clients may change mast. */
import { expect, it } from "vitest";
import { solve, verify } from "../../../lib/index.ts";
import { countOf, LAW, servedIn, town } from "./networks.ts";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 10);
const BEST = { assign: "best", effort: 0.05 };
const SETTINGS = [
  { margin: 8 },
  { maxOverlap: 1, overlapOf: "widths", margin: 3 },
  { channels: 1, guard: 10 },
];

const hasFailed = ({ sites }) => sites.some(({ error }) => error);
const townNumbered = (seed, clients) => ({
  ...town(2, clients, seed, 1500),
  ...(seed % 2 && { antenna: LAW }),
});

/** The fewest beams over every way to deal the clients to the masts, with each mast planned by itself. */
async function leastOfAllDeals({ antenna, sites, clients }, settings) {
  let least = [0];
  for (const site of sites) {
    const own = [0];
    for (let set = 1; set < 2 ** clients.length; set++) {
      const some = clients.filter((_, client) => (set >> client) & 1);
      const [plan] = (await solve({ antenna, sites: [{ ...site, clients: some }] }, settings)).sites;
      own[set] = plan.unreachable.length > 0 ? Infinity : plan.count;
    }
    const before = least;
    least = own.map((_, set) =>
      Math.min(
        ...own.map((count, part) => (part & ~set ? Infinity : count + (before[set ^ part] ?? Infinity))),
      ),
    );
  }
  return least.at(-1);
}

it.each(SETTINGS)(
  "with %j, the bound holds for every choice of masts, and `optimal` is least",
  async (settings) => {
    let proven = 0;
    for (let seed = 1; seed <= RUNS; seed++) {
      const { clients, ...rest } = townNumbered(seed, 2);
      const upload = { ...rest, clients: clients.slice(0, 5) };
      const { network } = await solve(upload, { ...settings, ...BEST });
      const least = await leastOfAllDeals(upload, settings);
      expect(network.lowerBound, `seed ${seed}`).toBeLessThanOrEqual(least);
      if (network.status !== "optimal") continue;
      expect(network.count, `seed ${seed}`).toBe(least);
      proven++;
    }
    expect(proven).toBeGreaterThan(RUNS / 2);
  },
);

it.each(SETTINGS)(
  "with %j, choosing masts fails no site and costs no beam, nor does a previous plan",
  async (settings) => {
    const options = { ...settings, ...BEST };
    let saved = 0;
    for (let seed = 1; seed <= RUNS; seed++) {
      const upload = townNumbered(seed, 12);
      const nearest = await solve(upload, settings);
      if (hasFailed(nearest)) continue;
      const best = await solve(upload, options);
      const changed = { ...upload, clients: upload.clients.slice(2) };
      const [again, next] = [
        await solve(upload, { ...options, previous: best }),
        await solve(changed, { ...options, previous: best }),
      ];
      expect([best, again, next].map(hasFailed), `seed ${seed}`).toEqual([false, false, false]);
      expect([await verify(upload, best, options), await verify(changed, next, options)]).toEqual([[], []]);
      expect(servedIn(best)).toEqual(servedIn(nearest));
      expect(countOf(best)).toBeLessThanOrEqual(countOf(nearest));
      if (countOf(again) >= countOf(best))
        expect(again.sites.map(({ beams }) => beams)).toEqual(best.sites.map(({ beams }) => beams));
      saved += countOf(nearest) - countOf(best);
    }
    expect(saved).toBeGreaterThan(0);
  },
);
