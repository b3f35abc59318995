/** What a part's beams and masts cost. Counting beams is the case in which each costs 1 and every mast is free. */
import type { Part, PartMast } from "./part.ts";
import type { Mast, Model } from "./problem.ts";

/** What a free beam counts as, where a gain is divided by its cost. */
export const NEARLY_FREE = 1e-6;

/** New beams of one price. */
export type Kind = Omit<Model, "capacity">;

/** The greatest whole number that divides every cost. It is 0 when nothing costs anything. */
export function unitOf(masts: Mast[]): number {
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  return masts
    .flatMap((mast) => [mast, ...mast.models, ...mast.fixed])
    .reduce((unit, { cost }) => divisor(unit, cost), 0);
}

/** Where a mast's models cost the same, the links' tolerances say all that tells them apart. */
export function kindsOf(models: Model[]): Kind[] {
  const isOnePrice = models.every(({ cost }) => cost === models[0].cost);
  return isOnePrice ? [{ width: Infinity, range: Infinity, cost: models[0].cost }] : models;
}

export function isCounted({ masts }: Part): boolean {
  return masts.every(({ cost, kinds }) => cost === 0 && kinds.length === 1 && kinds[0].cost === 1);
}

export function hasRents({ masts }: Part): boolean {
  return masts.some(({ cost }) => cost > 0);
}

/** The same part, with its new beams counted. */
export function counted(part: Part): Part {
  const masts = part.masts.map((mast) => {
    const models = mast.models.map((model) => ({ ...model, cost: 1 }));
    return { ...mast, cost: 0, models, kinds: kindsOf(models) };
  });
  return { ...part, masts };
}

/** The most that a new beam can carry, with this span and this far a client, for this money; -1 when there is no such beam. */
export function capacityOf(
  { models }: PartMast,
  span: number,
  distance: number,
  allowance = Infinity,
): number {
  let most = -1;
  for (const { width, range, capacity, cost } of models) {
    if (width >= span && range >= distance && cost <= allowance && capacity > most) most = capacity;
  }
  return most;
}

/** Among models of one price, the one that reaches farthest. */
export function cheapestModel(
  { models }: PartMast,
  span: number,
  distance: number,
  load: number,
): Model | undefined {
  let best: Model | undefined;
  for (const model of models) {
    if (model.width < span || model.range < distance || model.capacity < load) continue;
    if (!best || (model.cost - best.cost || best.range - model.range) < 0) best = model;
  }
  return best;
}
