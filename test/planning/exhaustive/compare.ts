/** Holds the library's answer for a numbered site against the oracle's. */
import { isDeepStrictEqual } from "node:util";
import { solve } from "../../../lib/index.ts";
import { oracleFor } from "../partition.ts";
import { planFaults } from "../plan-faults.ts";
import { siteNumbered } from "./sites.ts";

const sizeOf = (set) => (set === 0 ? 0 : 1 + sizeOf(set & (set - 1)));

/** What kind of answer the site has, and how the library's differs from it. */
export async function compare(number) {
  const { instance, settings, before } = siteNumbered(number);
  const previous = before && (await solve(before, settings));
  const result = await solve(instance, { ...settings, previous });
  const [site] = result.sites;
  const faults = await planFaults(instance, result, settings);
  const expect = (what, found, right) => {
    if (!isDeepStrictEqual(found, right))
      faults.push(`${what}: ${JSON.stringify(found)}, not ${JSON.stringify(right)}`);
  };

  const oracle = oracleFor(instance, settings);
  const { reachable, reachableAnew } = oracle;
  if (oracle.least(reachableAnew) === Infinity) {
    expect(
      "error",
      site.error?.match(/^No plan exists .* direction [\d.]+° /) ? "no plan" : site.error,
      "no plan",
    );
    return { kind: "no plan", faults };
  }

  const [{ clients, installed }] = instance.sites;
  const left = new Set(site.unreachable.map(({ id }) => id));
  const served = clients.reduce((set, { id }, client) => (left.has(id) ? set : set | (1 << client)), 0);
  const optional = reachable ^ reachableAnew;
  let most = 0;
  for (let set = optional; set > 0; set = (set - 1) & optional) {
    if (sizeOf(set) > most && oracle.least(reachableAnew | set) < Infinity) most = sizeOf(set);
  }
  const least = oracle.least(served);
  const bare = installed.length > 0 ? oracle.leastOnBareMast(reachableAnew) : Infinity;
  expect("status", site.error ?? site.status, "optimal");
  expect("clients served", [served & reachableAnew, sizeOf(served & optional)], [reachableAnew, most]);
  expect("count and bound", [site.count, site.lowerBound], [least, least]);
  expect("fresh count", site.freshCount, bare < Infinity ? bare : undefined);
  if (before === instance) expect("beams of an unchanged site", site.beams, previous.sites[0].beams);
  return { kind: most < sizeOf(optional) ? "installed antennas full" : "all served who can be", faults };
}
