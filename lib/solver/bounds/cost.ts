/** Seeks the prices that prove the highest cost for a solution's clients. */
import { type Problem, unitOf } from "../core/problem.ts";
import type { Random } from "../core/random.ts";
import type { Solution } from "../core/solution.ts";
import type { WorkLimit } from "../core/work-limit.ts";
import { hasCapacities } from "../limits/capacity.ts";
import { type Fractional, LagrangianDual } from "./dual.ts";
import { leastShares } from "./load.ts";
import { feasiblePrices, noPrices, type Prices, priceableIn, scaled, takingsOf } from "./prices.ts";

/** The penalty ρ against a typical price, without and with capacities. */
const PENALTY = { byPlace: 0.2, byLoad: 0.15 };
/** The programme counts as solved when its prices differ from what is built, and its rows grow, by only this share. */
const CLOSE_ENOUGH = 0.002;
const NEAR_THE_END = 0.01;
/** Under capacities: the share of the work for the prices by place, and their weight in where the others start. */
const SHARE_BY_PLACE = 0.3;
const WARM_START = 0.7;
/** For each beam of the solution. */
const FIRST_ROWS = 5;
/** Prices are scaled to this mean before they are made whole. */
const MEAN_PRICE = 2000;
/** Added to a value before it is rounded down, and taken off a cost before it is rounded up: more than the verifier's. */
const ALLOWANCE = { value: 1e-3, cost: 1e-11 };
/** Work for each link and model, below which a programme would get nowhere. */
const LEAST_WORK = { byPlace: 10, byLoad: 100 };

/** Its prices and rents are whole numbers. */
export interface CostProof extends Prices {
  cost: number;
  fractional?: Fractional;
}

export interface CostSearch {
  /** The solution's problem, or the same with other costs. */
  problem: Problem;
  /** Only its clients are priced. */
  solution: Solution;
  /** The clients to begin with. */
  hard: number[];
  /** The cost that it would be enough to prove. */
  goal: number;
  random: Random;
  work: WorkLimit;
}

export function noProof(problem: Problem): CostProof {
  return { ...noPrices(problem), cost: 0 };
}

export function proveCost(search: CostSearch): CostProof {
  const { problem, goal, work } = search;
  if (goal === 0 || work.isStopped) return noProof(problem);
  if (!hasCapacities(problem)) return byPlace(search);
  const first = byPlace({ ...search, work: work.share(SHARE_BY_PLACE) });
  const second = first.cost < goal && byLoad(search, first);
  return second && second.cost > first.cost ? second : first;
}

/** Prices that count only on where the clients are. Few clients need one. */
function byPlace({ problem, solution, hard, goal, random, work }: CostSearch): CostProof {
  if (!work.allows(LEAST_WORK.byPlace * sizeOf(problem))) return noProof(problem);
  const beams = boughtIn(solution);
  const first = hard.slice(0, FIRST_ROWS * beams);
  const typical = goal / Math.max(beams, first.length);
  const penalties = Float64Array.from(priceableIn(problem, false), (isPriceable, client) =>
    isPriceable && solution.beamOf[client] ? PENALTY.byPlace * typical : 0,
  );
  const dual = new LagrangianDual(problem, penalties, false, random);
  dual.addRows(first);
  return converge(dual, goal, work);
}

/** Prices that count on capacities too. They start between the first prices and each client's share of the beam that would carry it cheapest. */
function byLoad({ problem, solution, goal, random, work }: CostSearch, first: CostProof): CostProof {
  if (!work.allows(LEAST_WORK.byLoad * sizeOf(problem))) return noProof(problem);
  const beamCost = goal / boughtIn(solution);
  const penalties = Float64Array.from(priceableIn(problem, true), (isPriceable, client) => {
    const beam = solution.beamOf[client];
    return isPriceable && beam ? (PENALTY.byLoad * beamCost) / beam.links.length : 0;
  });
  const shares = leastShares(problem).map((share, client) => (penalties[client] > 0 ? share : 0));
  const plain = proofBy(problem, { prices: shares, rents: new Map() });
  if (plain.cost >= goal) return plain;
  const dual = new LagrangianDual(problem, penalties, true, random);
  const total = first.prices.reduce((sum, price) => sum + price, 0);
  const [warm, scale] = total > 0 && first.rents.size === 0 ? [WARM_START, first.cost / total] : [0, 0];
  dual.rows.prices.set(
    shares.map((share, client) => (1 - warm) * share + warm * scale * first.prices[client]),
  );
  dual.startFrom(solution);
  const found = converge(dual, goal, work);
  return found.cost > plain.cost ? found : { ...plain, fractional: found.fractional };
}

function sizeOf({ masts }: Problem): number {
  return masts.reduce((sum, { clients, offered }) => sum + clients.length * offered.length, 0);
}

function boughtIn({ beams }: Solution): number {
  return Math.max(1, beams.filter(({ aim }) => !aim.isInstalled).length);
}

function converge(dual: LagrangianDual, goal: number, work: WorkLimit): CostProof {
  const { problem } = dual;
  let best = noProof(problem);
  for (let round = 0, nextProof = 4; ; round++) {
    const newRows = dual.pricer.withCapacities ? 0 : dual.addNeglected();
    dual.improve();
    const isLast = work.exhausted;
    if (isLast || round >= nextProof) {
      nextProof = 1.4 * round + 4;
      const found = feasiblePrices(dual);
      const proof = proofBy(problem, found);
      if (proof.cost > best.cost) best = proof;
      const sum = found.prices.reduce((total, price) => total + price, 0);
      const { spent, priced } = dual;
      // Near the end, it is enough that what is built could not prove the next whole unit of cost.
      const slack = spent * (1 + NEAR_THE_END / 4) < best.cost ? NEAR_THE_END : CLOSE_ENOUGH;
      const isSolved = newRows <= slack * priced.length && Math.abs(sum - spent) <= slack * sum;
      if (isLast || isSolved || best.cost >= goal) return { ...best, fractional: dual.fractional };
    }
    dual.addColumns();
    work.spend(200 + dual.takeWork());
  }
}

/** Makes the prices whole, so that what a beam collects is whole too. Then C ≥ (Σ prices − F) / R, rounded up. */
function proofBy(problem: Problem, found: Prices): CostProof {
  const priced = found.prices.filter((price) => price > 0);
  const scale = (MEAN_PRICE * priced.length) / priced.reduce((sum, price) => sum + price, 0);
  const whole = scaled(problem, found, (price) => Math.round(price * scale));
  const { free, rate } = takingsOf(problem, whole, (value) => Math.floor(value + ALLOWANCE.value));
  const owed = whole.prices.reduce((sum, price) => sum + price, 0) - free;
  const unit = unitOf(problem);
  const cost = unit * Math.ceil((owed / rate / unit) * (1 - ALLOWANCE.cost));
  return cost > 0 && cost < Infinity ? { ...whole, cost } : noProof(problem);
}
