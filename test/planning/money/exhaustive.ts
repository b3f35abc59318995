/** Small synthetic networks with prices, and what each set of their clients costs, by trying every way to group them. */
import geographiclib from "geographiclib-geodesic";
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

function viewOf(site, client) {
  const line = geographiclib.Geodesic.WGS84.Inverse(site.lat, site.lon, client.lat, client.lon);
  return { azimuth: (line.azi1 + 360) % 360, distance: line.s12, demand: client.demand };
}

function spanOf(seen) {
  const sorted = seen.map(({ azimuth }) => azimuth).sort((a, b) => a - b);
  return 360 - Math.max(...sorted.map((azimuth, place) => (sorted[place + 1] ?? sorted[0] + 360) - azimuth));
}

/** The price of the cheapest new beam for clients who are not on the mast. */
function priceFor(network, site, seen) {
  const { margin = 0, minimize, beamCost } = network;
  const antenna = site.antenna ?? network.antenna;
  const farthest = Math.max(0, ...seen.map(({ distance }) => distance));
  const lawWidth = Math.min(360, antenna.width * (antenna.range / farthest) ** 2);
  const models =
    antenna.catalog ?? (lawWidth >= antenna.minWidth ? [{ width: lawWidth, range: farthest }] : []);
  const needed = seen.length > 0 ? Math.min(360, spanOf(seen) + 2 * margin) : 0;
  const able = models.filter(({ width, range }) => needed <= width && farthest <= range);
  return Math.min(...able.map(({ cost = beamCost }) => (minimize ? cost : 1)));
}

/** For each set, the least of one part by `first` and the rest by `second`. */
function split(first, second) {
  return first.map((_, set) => {
    let least = first[0] + second[set];
    for (let part = set; part > 0; part = (part - 1) & set)
      least = Math.min(least, first[part] + second[set ^ part]);
    return least;
  });
}

/** For each set of clients, as bits, the least that serving just them costs. There may be no overlap limit. */
function costsOfSets(network, isHidden) {
  const { sites, clients, capacity = Infinity, assign, minimize, mastCost = 0 } = network;
  const homeOf = (client) => {
    const seen = sites.filter((site) => !isHidden(site, client));
    return seen.toSorted((a, b) => viewOf(a, client).distance - viewOf(b, client).distance)[0];
  };
  const allowed = clients.map(
    (client) => client.site ?? (assign === "best" ? undefined : homeOf(client)?.id),
  );
  const sets = new Float64Array(2 ** clients.length);
  const ofMasts = sites.map((site) => {
    const views = clients.map((client, bit) =>
      (allowed[bit] ?? site.id) === site.id && !isHidden(site, client) ? viewOf(site, client) : undefined,
    );
    const oneBeam = (priceOf) =>
      sets.map((_, set) => {
        const seen = views.filter((_view, bit) => (set >> bit) & 1);
        if (seen.includes(undefined) || seen.reduce((load, { demand }) => load + demand, 0) > capacity)
          return Infinity;
        return set === 0 ? 0 : priceOf(seen.filter(({ distance }) => distance > 0));
      });
    const least = oneBeam((seen) => priceFor(network, site, seen));
    for (let set = 1; set < sets.length; set++)
      for (let part = set; part > 0; part = (part - 1) & set)
        least[set] = Math.min(least[set], least[part] + least[set ^ part]);
    if (!site.installed)
      return least.map((cost, set) => (set > 0 && minimize ? cost + (site.cost ?? mastCost) : cost));
    const covers = (beam, { azimuth, distance }) =>
      distance <= beam.range && Math.abs(((azimuth - beam.azimuth + 540) % 360) - 180) <= beam.width / 2;
    return site.installed
      .map((beam) => oneBeam((seen) => (seen.every((view) => covers(beam, view)) ? 0 : Infinity)))
      .reduce(split, least);
  });
  return ofMasts.reduce(split);
}

/** Each demand that is the most for some budget, with the least that it costs. Both rise. */
export function bestPlans(network, isHidden = (_site, _client) => false) {
  const plans = Array.from(costsOfSets(network, isHidden), (cost, set) => ({
    cost,
    served: network.clients.reduce((total, { demand }, bit) => total + ((set >> bit) & 1) * demand, 0),
  }));
  const best = [];
  for (const plan of plans
    .filter(({ cost }) => cost < Infinity)
    .sort((a, b) => a.cost - b.cost || b.served - a.served))
    if (plan.served > (best.at(-1)?.served ?? -1)) best.push(plan);
  return best;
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
