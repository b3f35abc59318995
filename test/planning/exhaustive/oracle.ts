/**
 * The best plans for a small instance, by exhaustive search and from the definitions in docs/. It imports nothing from
 * lib/. It takes about a dozen clients, with ids, and with the settings written in the instance. A site's own antenna
 * must be given whole, and under `widths` or `channels` a power law needs a `minWidth`.
 */
import geographiclib from "geographiclib-geodesic";
import { bitsOf, mastOracle, memoised, subsetsOf } from "./mast.ts";

function viewOf(site, { lat, lon, azimuth, distance, demand = 1 }) {
  if (lat === undefined) return { azimuth, distance, demand };
  const line = geographiclib.Geodesic.WGS84.Inverse(site.lat, site.lon, lat, lon);
  return { azimuth: (line.azi1 + 360) % 360, distance: line.s12, demand };
}

/** Sets of clients are bit masks over `clients`. `isHidden(site, client)` stands in for terrain. */
export function oracleFor(instance, isHidden = (_site, _client) => false) {
  const { sites, assign, minimize } = instance;
  const clients = [
    ...sites.flatMap(({ id, clients = [] }) => clients.map((client) => ({ ...client, site: id }))),
    ...(instance.clients ?? []),
  ];
  const nearestTo = (client) =>
    sites
      .filter((site) => !isHidden(site, client))
      .sort((a, b) => viewOf(a, client).distance - viewOf(b, client).distance)[0];
  const mayUse = (site, client) =>
    !isHidden(site, client) && (client.site ?? (assign === "best" ? site : nearestTo(client)).id) === site.id;

  const masts = sites.map((site) => {
    const rules = { ...instance, ...site };
    const views = clients.map((client) => (mayUse(site, client) ? viewOf(site, client) : undefined));
    const counted = mastOracle(views, rules, () => 1);
    const priced = mastOracle(views, rules, ({ cost = rules.beamCost }) => cost);
    const installed = site.installed?.length ?? 0;
    const rent = installed > 0 ? 0 : (site.cost ?? rules.mastCost ?? 0);
    return {
      id: site.id,
      reachable: counted.reachable,
      reachableAnew: counted.reachableAnew,
      /** Installed antennas included. */
      leastCount: (set) => installed + counted.least(set),
      leastSpent: (set) => (minimize === "cost" && set > 0 ? rent + priced.least(set) : counted.least(set)),
    };
  });

  /** For a set, the least sum over every way to share it among the masts. */
  const shared = (leastAt) =>
    masts.reduce(
      (others, mast) =>
        memoised((set) =>
          Math.min(
            ...subsetsOf(set & mast.reachable).map((part) => leastAt(mast, part) + others(set ^ part)),
          ),
        ),
      (set) => (set === 0 ? 0 : Infinity),
    );
  const setOf = (isIn) => clients.reduce((set, client, bit) => (isIn(client) ? set | (1 << bit) : set), 0);
  return {
    masts,
    everyone: setOf(() => true),
    /** The clients that some beam could serve if it were alone, and those that a new one could. */
    reachable: masts.reduce((set, mast) => set | mast.reachable, 0),
    reachableAnew: masts.reduce((set, mast) => set | mast.reachableAnew, 0),
    setOf,
    idsOf: (set) => bitsOf(set).map((bit) => clients[bit].id),
    /** Rounded, so that equal sums of decimals are equal. */
    demandOf: (set) =>
      Number(
        bitsOf(set)
          .reduce((total, bit) => total + (clients[bit].demand ?? 1), 0)
          .toFixed(9),
      ),
    leastCount: shared((mast, set) => mast.leastCount(set)),
    /** Money with `minimize: cost`, and otherwise new beams. Prices must add exactly, as halves do. */
    leastSpent: shared((mast, set) => mast.leastSpent(set)),
  };
}

/**
 * Each demand that is the most for some budget, with the least that it costs. Both rise. Only plans that serve all of
 * `required` and none but `allowed` count, so there may be none.
 */
export function frontierOf(oracle, required = 0, allowed = oracle.reachable) {
  const plans = subsetsOf(allowed & oracle.reachable & ~required)
    .map((set) => ({ cost: oracle.leastSpent(set | required), served: oracle.demandOf(set | required) }))
    .filter(({ cost }) => cost < Infinity)
    .sort((a, b) => a.cost - b.cost || b.served - a.served);
  const frontier = [];
  for (const plan of plans) if (plan.served > (frontier.at(-1)?.served ?? -1)) frontier.push(plan);
  return frontier;
}

export function bestPlans(instance, isHidden) {
  return frontierOf(oracleFor(instance, isHidden));
}

/** The fewest beams, installed ones included, for all who can be reached, and their ids. It is Infinity if there is no plan. */
export function leastByExhaustion(instance, isHidden) {
  const { leastCount, reachable, idsOf } = oracleFor({ assign: "best", ...instance }, isHidden);
  return { count: leastCount(reachable), served: idsOf(reachable).sort() };
}

/** The same count, for all clients. */
export function leastByPartition(instance, settings) {
  const { leastCount, everyone } = oracleFor({ ...instance, ...settings });
  return leastCount(everyone);
}
