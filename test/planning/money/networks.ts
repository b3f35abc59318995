/** Small synthetic networks with prices. */
import { seeded } from "../../../bench/random.ts";
import { smallNetwork } from "../assign/networks.ts";

/** Prices are in halves, which floating point adds exactly. */
export function pricedNetwork(seed) {
  const random = seeded(1000 + seed);
  const halves = (low, high) => Math.floor(random.between(2 * low, 2 * high + 1)) / 2;
  const sometimes = (odds, value) => (random.uniform() < odds ? value : {});
  const priced = (antenna) =>
    antenna.catalog
      ? { catalog: antenna.catalog.map((model) => ({ ...model, ...sometimes(0.8, { cost: halves(1, 5) }) })) }
      : antenna;
  const { antenna, sites, ...rest } = smallNetwork(seed);
  return {
    ...rest,
    ...sometimes(0.3, { margin: 4 }),
    minimize: "cost",
    assign: seed % 3 === 0 ? "nearest" : "best",
    beamCost: halves(1, 4),
    ...sometimes(0.7, { mastCost: halves(0, 6) }),
    antenna: priced(antenna),
    sites: sites.map((site) => ({
      ...site,
      ...(site.antenna && { antenna: priced(site.antenna) }),
      ...sometimes(0.4, { cost: halves(0, 9) }),
    })),
  };
}

/** The same network with beams counted, and not priced. */
export function unpriced({ minimize: _minimize, beamCost: _beamCost, mastCost: _mastCost, ...network }) {
  return network;
}

/** The most demand that several networks can serve within one budget of whole halves. */
export function mostServed(staircases, budget) {
  const most = staircases.reduce(
    (before, plans) =>
      before.map((_, halves) =>
        Math.max(...plans.map(({ cost, served }) => (before[halves - 2 * cost] ?? -Infinity) + served)),
      ),
    new Array(2 * budget + 1).fill(0),
  );
  return most.at(-1);
}
