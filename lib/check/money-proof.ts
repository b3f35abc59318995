/** What a result's money proof carries. Money is in whole thousandths, or in beams where those are counted. */
import type { AntennaSite } from "../model/instance.ts";
import { demandAt } from "../model/money.ts";
import type { MoneyProof, SiteResult } from "../model/result.ts";
import { sum } from "../model/sum.ts";
import type { Terrain } from "../terrain/terrain.ts";
import { provenCost, provenTakings } from "./prices.ts";
import { linkedTo, proofFaults } from "./proof.ts";

/** No plan serves more demand than `remainder` plus `rate` times its cost. Survives JSON. */
export interface Yield {
  remainder: number;
  rate: number;
}

/** A proof of least cost prices only clients that the plan serves. Under a budget any price of 0 or more is sound. */
export function moneyProofFaults(
  { sites, rents }: MoneyProof,
  results: SiteResult[],
  hasBudget: boolean,
): string[] {
  const isSound = [...sites, ...rents.flatMap(({ from }) => from)].every(
    ({ clients, prices }) =>
      prices.length === clients.length && prices.every((price) => price >= 0 && price < Infinity),
  );
  if (!isSound) return ["its proof needs one price of 0 or more for each client that it lists"];
  return hasBudget ? [] : proofFaults(sites, results);
}

/** What these masts must cost by a proof that has no fault. Each site holds the clients that it lists. */
export async function checkedCostOf(
  masts: AntennaSite[],
  proof: MoneyProof,
  terrain?: Terrain,
): Promise<number> {
  return provenCost(...(await linkedTo(masts, proof, terrain)));
}

/** A served client adds its demand, which is at most its price and what the price leaves of the demand. */
export async function checkedYieldOf(
  masts: AntennaSite[],
  proof: MoneyProof,
  terrain?: Terrain,
): Promise<Yield> {
  const [linked, priced] = await linkedTo(masts, proof, terrain);
  const { free, rate } = provenTakings(linked, priced);
  const whole = sum(masts, demandAt);
  if (rate === Infinity) return { remainder: whole, rate: 0 };
  return { remainder: whole - sum(priced, ({ price, demand }) => Math.min(price, demand)) + free, rate };
}

/** The most that one budget can serve over separate networks. Where every demand is whole, so is that. */
export function mostServed(yields: Yield[], budget: number, areDemandsWhole: boolean): number {
  const highest = yields.reduce((most, { rate }) => Math.max(most, rate), 0);
  const most = sum(yields, ({ remainder }) => remainder) + highest * budget;
  return areDemandsWhole ? Math.floor(most + 1e-6 + 1e-12 * most) : most;
}

/** The least that any plan costs which serves this much demand over separate networks, rounded down. */
export function leastCost(yields: Yield[], served: number): number {
  const highest = yields.reduce((most, { rate }) => Math.max(most, rate), 0);
  const bought = served - sum(yields, ({ remainder }) => remainder);
  return highest > 0 ? Math.max(0, Math.floor((bought - 1e-9 * served) / highest)) : 0;
}
