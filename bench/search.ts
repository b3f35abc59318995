/** The network search beside HiGHS, for the fewest beams, the least cost and a budget. */
import type { Goal, Network, NetworkPlan } from "../lib/solver/network/problem.ts";
import { searchNetwork } from "../lib/solver/network/search.ts";
import { check, duration, figure, section } from "./measure.ts";
import { type Standing, standingsOfHighs } from "./mip.ts";
import { HORNS, landscapeOf, type NetworkKind, nearestPlan, networkOf, withPrices } from "./networks.ts";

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
    const network = networkFor(each);
    const { standings } = searched(network, undefined);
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
    const network = withPrices(networkFor(each));
    const measure = async (goal: Goal, label: string): Promise<NetworkPlan> => {
      const { plan, standings } = searched(network, goal);
      const own = standings[standings.length - 1];
      const [peer] = (await standingsOfHighs(network, goal, own.ms)).slice(-1);
      checkAgreement(own, peer, each, goal.kind === "budget");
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
      return plan;
    };
    const { cost } = await measure({ kind: "cost" }, "least cost");
    await measure({ kind: "budget", most: Math.round(cost / 3) }, "a third of that");
  }
  console.log(`\nThe mean gap is ${(gaps.reduce((sum, gap) => sum + gap) / gaps.length).toFixed(1)}%.`);
}

function networkFor([kind, masts, clients]: Case): Network {
  return networkOf(landscapeOf(kind, masts, clients), { antenna: HORNS });
}

/** The time includes the nearest masts' plan, from which the search starts. */
function searched(network: Network, goal: Goal | undefined): { plan: NetworkPlan; standings: Standing[] } {
  const standings: Standing[] = [];
  const start = performance.now();
  const onProgress = (value: number, bound: number): void => {
    standings.push({ ms: performance.now() - start, value, bound });
  };
  const plan = searchNetwork(network, { goal, start: nearestPlan(network), onProgress });
  const served = plan.beams.reduce((sum, { links }) => sum + links.length, 0);
  onProgress(goal?.kind === "budget" ? served : plan.cost, plan.money?.bound ?? plan.lowerBound);
  return { plan, standings };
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
