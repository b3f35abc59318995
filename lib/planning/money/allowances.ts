/** One budget for several regions takes two rounds. Each says what it could serve for its money, and then gets a part. */
import { allot, type Budget, type Offers } from "../../solver/search/allot.ts";
import type { Region } from "../assign/split.ts";

/** A region's part. Survives JSON. */
export interface Allowance extends Required<Budget> {
  /** Where all the offers were exact: the most demand that the whole budget can serve. */
  wholeBound?: number;
}

export function sharesBudget(regions: Region[]): boolean {
  return regions.length > 1 && regions[0].budget !== undefined;
}

/** In the order of the offers, on which ties depend. */
export function allowancesFor(offers: Offers[], budget: number): Allowance[] {
  const { shares, rate, bound } = allot(offers, budget);
  return shares.map((most) => ({ most, rate, ...(bound < Infinity && { wholeBound: bound }) }));
}
