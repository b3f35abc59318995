/** Holds a result to the oracle. A fault is `kind: detail`, so that faults can be counted by kind. */
import { frontierOf, oracleFor } from "./oracle.ts";

const total = (items, of) => items.reduce((sum, item) => sum + of(item), 0);
const servedBy = (oracle, sites) =>
  oracle.setOf(({ id }) => sites.some(({ beams }) => beams.some(({ clients }) => clients.includes(id))));
const mayLeaveOut = ({ partial, budget }) => partial === true || budget !== undefined;

/** What kind of answer the instance has, and how the result differs from it. */
export function judge(instance, result) {
  const oracle = oracleFor(instance);
  const required = mayLeaveOut(instance) ? 0 : oracle.reachableAnew;
  const failed = result.sites.filter(({ status }) => status === "failed");
  if (oracle.leastSpent(required) === Infinity)
    return { outcome: "no plan", faults: listed(noPlanFaults(instance, result, oracle)) };

  const best = frontierOf(oracle, required).findLast(({ cost }) => cost <= (instance.budget ?? Infinity));
  const faults =
    failed.length > 0
      ? [
          `false failure: ${failed[0].id} says "${failed[0].error}", but ${best.served} can be served for ${best.cost}`,
        ]
      : [
          ...objectiveFaults(instance, result, oracle, required),
          ...reasonFaults(instance, result, oracle),
          ...networkBoundFaults(result, oracle, best),
          ...result.sites.flatMap((site) => siteFaults(instance, site, oracle)),
        ];
  return { outcome: outcomeOf(instance, oracle, best), faults: listed(faults) };
}

const listed = (faults) => faults.filter((fault) => typeof fault === "string");

function outcomeOf(instance, oracle, best) {
  if (best.served === oracle.demandOf(oracle.reachable)) return "all served who can be";
  if (!mayLeaveOut(instance)) return "installed antennas full";
  return best.served < frontierOf(oracle).at(-1).served ? "over budget" : "over a limit";
}

/** With clients on their nearest masts, just those sites fail that have no plan, and the others are planned as ever. */
function noPlanFaults(instance, result, oracle) {
  const failed = result.sites.filter(({ status }) => status === "failed");
  if (failed.length === 0) return ["missed failure: no plan serves everyone, but no site failed"];
  if (instance.assign === "best")
    return failed.map(
      ({ error }) => !error.includes("--partial") && `advice: "${error}" does not name --partial`,
    );
  return result.sites.flatMap((site) => {
    const mast = oracle.masts.find(({ id }) => id === site.id);
    const hasPlan = mast.leastSpent(mast.reachableAnew) < Infinity;
    if (site.status === "failed") {
      if (hasPlan) return `false failure: ${site.id} has a plan, but says "${site.error}"`;
      const isProven = site.error.startsWith("No plan exists");
      return isProvable(instance) && !isProven && `unproven: ${site.id} says "${site.error}"`;
    }
    if (!hasPlan) return `missed failure: ${site.id} has no plan, but did not fail`;
    return [
      ...objectiveFaults(instance, { sites: [site] }, oracle, mast.reachableAnew, mast.reachable),
      ...siteFaults(instance, site, oracle),
    ];
  });
}

/** The most demand, and then the least money or the fewest beams. Where nobody may be left out, it is the most clients. */
function objectiveFaults(instance, { sites, network }, byDemand, required, allowed) {
  const countOf = (set) => byDemand.idsOf(set).length;
  const oracle = mayLeaveOut(instance) ? byDemand : { ...byDemand, demandOf: countOf };
  const { budget = Infinity, minimize } = instance;
  const served = servedBy(oracle, sites);
  const demand = oracle.demandOf(served);
  const spent = total(
    sites,
    ({ beams, mastCost = 0 }) =>
      mastCost + total(beams, ({ installed, cost }) => (installed ? 0 : minimize === "cost" ? cost : 1)),
  );
  const bestWith = (set) => frontierOf(oracle, set, allowed).findLast(({ cost }) => cost <= budget);
  const found = `${demand} is served for ${spent}`;
  if (spent < oracle.leastSpent(served) || spent > budget)
    return [`impossible: ${found}, which no valid plan does`];
  if (required & ~served) return [`dropped: a new beam reaches ${oracle.idsOf(required & ~served)}`];

  // A client of no demand adds nothing to the objective. A plan may still buy it a beam, at the least cost.
  const weightless = mayLeaveOut(instance) ? served & oracle.setOf((client) => client.demand === 0) : 0;
  const best = demand < bestWith(required).served ? bestWith(required) : bestWith(required | weightless);
  const isBest = demand === best.served && spent === best.cost;
  const kind = demand < best.served ? "less demand" : minimize === "cost" ? "dearer" : "extra beam";
  return [
    !isBest && `${kind}: ${found}, not ${best.served} for ${best.cost}`,
    !isBest && network?.status === "optimal" && `false optimal: ${found}`,
  ];
}

/** A client whom only full installed antennas reach may be put down to any cause. */
function reasonFaults(instance, { sites }, oracle) {
  const hasLimits = [instance, ...instance.sites].some(({ maxOverlap, channels }) => maxOverlap || channels);
  const causes = [
    ...(instance.budget === undefined ? [] : ["overBudget"]),
    ...(mayLeaveOut(instance) && hasLimits ? ["overLimit"] : []),
  ];
  return sites
    .flatMap(({ unreachable }) => unreachable)
    .map((entry) => {
      const client = oracle.setOf(({ id }) => id === entry.id);
      const said = ["overBudget", "overLimit"].filter((cause) => entry[cause]).join(" and ");
      const isRight =
        client & oracle.reachableAnew ? causes.includes(said) : client & oracle.reachable || !said;
      return !isRight && `wrong reason: ${JSON.stringify(entry)}`;
    });
}

function networkBoundFaults({ sites, network }, oracle, best) {
  if (!network) return [];
  const served = servedBy(oracle, sites);
  const { lowerBound, costBound, servedBound } = network;
  const [count, cost] = [oracle.leastCount(served), oracle.leastSpent(served)];
  return [
    lowerBound > count && `false bound: lowerBound is ${lowerBound}, but ${count} beams will do`,
    costBound > cost && `false bound: costBound is ${costBound}, but ${cost} will do`,
    servedBound < best.served - 1e-9 &&
      `false bound: servedBound is ${servedBound}, but ${best.served} can be served`,
  ];
}

/** Where each site is planned by itself for the fewest beams, and has no channels, a small one must also be proven. */
function isProvable(instance) {
  const { assign, minimize, channels } = instance;
  return assign !== "best" && minimize !== "cost" && channels === undefined && !mayLeaveOut(instance);
}

/** A site's own figures are about the clients that it serves. */
function siteFaults(instance, site, oracle) {
  const { id, status, count, lowerBound, freshCount } = site;
  const least = oracle.masts.find((mast) => mast.id === id).leastCount(servedBy(oracle, [site]));
  const faults = [
    lowerBound > least && `false bound: ${id} has a lowerBound of ${lowerBound}, but ${least} beams will do`,
    status === "optimal" && count > least && `false optimal: ${id} has ${count} beams, but ${least} will do`,
  ];
  if (!isProvable(instance)) return faults;
  const fresh = freshCountOf(instance, id);
  return [
    ...faults,
    status !== "optimal" && `unproven: ${id} has ${count} beams and a bound of ${lowerBound}`,
    freshCount !== fresh && `fresh count: ${id} has ${freshCount}, not ${fresh}`,
  ];
}

/** Nothing for a mast that is bare already, or that would have no plan if it were. */
function freshCountOf(instance, id) {
  const place = instance.sites.findIndex((site) => site.id === id);
  if (!instance.sites[place].installed?.length) return undefined;
  const sites = instance.sites.map((site) => ({ ...site, installed: [] }));
  const { leastCount, reachable } = oracleFor({ ...instance, sites }).masts[place];
  return leastCount(reachable) < Infinity ? leastCount(reachable) : undefined;
}
