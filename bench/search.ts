/** The network search beside HiGHS, for the fewest beams, the least cost and a budget. */
import { sum } from "../lib/model/sum.ts";
import type { Problem } from "../lib/solver/core/problem.ts";
import { solve } from "../lib/solver/solve.ts";
import { check, duration, figure, section } from "./measure.ts";
import { type Standing, standingsOfHighs } from "./mip.ts";
import { costOf, landscapeOf, type NetworkKind, nearestPlan, networkOf, PRICES } from "./networks.ts";

const HIGHS_MS = 120_000;

type Case = [kind: NetworkKind, masts: number, clients: number];

export async function benchNetworks(): Promise<void> {
  const row = section("Fewest beams for a network", [
    ...["Network", "Nearest masts", "Search", "Its time", "HiGHS in that time", "HiGHS in 2 min"],
    ...["Search to that count", "Share of 2 min"],
  ]);
  const cases: Case[] = [
    ["towns", 200, 4000],
    ["plain", 100, 3000],
    ["city", 12, 4000],
  ];
  for (const each of cases) {
    const network = networkOf(landscapeOf(...each));
    const standings = await searched(network, undefined);
    const own = standings[standings.length - 1];
    const peer = await standingsOfHighs(network, undefined, HIGHS_MS);
    const last = peer[peer.length - 1];
    checkAgreement(own, last, each);
    const level = standings.find(({ value = Infinity }) => value <= (last.value ?? Infinity));
    row(
      describe(each),
      nearestPlan(network).length,
      pair(own),
      duration(own.ms),
      pair(peer.findLast(({ ms }) => ms <= own.ms)),
      pair(last) + (last.ms < HIGHS_MS ? `, in ${duration(last.ms)}` : ""),
      level ? duration(level.ms) : "never",
      level ? `1/${figure(HIGHS_MS / level.ms)}` : "",
    );
  }
}

export async function benchMoney(): Promise<void> {
  const row = section("Least cost, and a budget", [
    "Network",
    "Goal",
    "Search",
    "Gap",
    "Its time",
    "HiGHS in that time",
    "Its time",
  ]);
  const cases: Case[] = [
    ["city", 20, 600],
    ["towns", 200, 4000],
    ["towns", 2000, 30_000],
  ];
  const gaps: number[] = [];
  for (const each of cases) {
    const network = networkOf(landscapeOf(...each), PRICES);
    const measure = async (budget: number | undefined, label: string): Promise<number> => {
      const standings = await searched(network, budget);
      const own = standings[standings.length - 1];
      const [peer] = (await standingsOfHighs(network, budget, own.ms)).slice(-1);
      checkAgreement(own, peer, each, budget !== undefined);
      const [low, high] = [own.value ?? 0, own.bound ?? 0].sort((a, b) => a - b);
      gaps.push(100 * (1 - low / high));
      row(
        describe(each),
        label,
        pair(own),
        `${gaps[gaps.length - 1].toFixed(1)}%`,
        duration(own.ms),
        pair(peer),
        duration(peer.ms),
      );
      return own.value ?? 0;
    };
    const cost = await measure(undefined, "least cost");
    await measure(Math.round(cost / 3), "a third of that");
  }
  console.log(`\nThe mean gap is ${(sum(gaps) / gaps.length).toFixed(1)}%.`);
}

/** The time includes the nearest masts' plan, from which the search starts. */
async function searched(network: Problem, most: number | undefined): Promise<Standing[]> {
  const standings: Standing[] = [];
  const start = performance.now();
  const onProgress = (value: number, bound: number): void => {
    standings.push({ ms: performance.now() - start, value, bound });
  };
  const budget = most === undefined ? undefined : { most };
  const { groups, bound } = await solve(network, { budget, starts: [nearestPlan(network)], onProgress });
  onProgress(budget ? sum(groups, ({ clients }) => clients.length) : costOf(network, groups), bound);
  return standings;
}

function checkAgreement(own: Standing, peer: Standing, each: Case, isMost = false): void {
  const beats = ({ value }: Standing, { bound }: Standing): boolean =>
    value !== undefined && bound !== undefined && (isMost ? value > bound : value < bound);
  check(
    !beats(own, peer) && !beats(peer, own),
    `on ${describe(each)} the search has ${pair(own)}, and HiGHS ${pair(peer)}`,
  );
}

function describe([kind, masts, clients]: Case): string {
  return `${kind}, ${figure(masts)} masts, ${figure(clients)} clients`;
}

/** A plan's figure, and its bound in brackets. */
function pair(standing: Standing | undefined): string {
  const shown = (value: number | undefined): string => (value === undefined ? "none" : figure(value));
  return `${shown(standing?.value)} (${shown(standing?.bound)})`;
}
