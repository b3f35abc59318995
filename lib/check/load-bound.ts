/** What demand over capacity proves. It holds for any clients on any masts, so it needs no prices and no geometry. */
import { EDGE_SLACK, isCatalog, modelNamed } from "../model/antenna.ts";
import type { Site } from "../model/instance.ts";
import { beamCostOf, hasWholeDemands, mastCostOf } from "../model/money.ts";
import { commonDivisor, sum } from "../model/sum.ts";

/** The most that an upload's antennas carry, and the least that they cost. Money is whole. Survives JSON. */
export interface Supply {
  /** The installed antennas, and their capacities together. */
  installed: number;
  room: number;
  /** Over all new beams: the greatest capacity, the least cost, and the least cost for a unit of capacity. */
  largest: number;
  cheapest: number;
  rate: number;
  cheapestMast: number;
  /** Every cost is a multiple of this. */
  unit: number;
}

/** Nothing if some beam has no capacity. */
export function supplyOf(all: Site[]): Supply | undefined {
  const sites = all.filter((site) => site.kind === "antenna");
  const areWhole = hasWholeDemands(sites);
  const usable = (capacity = Infinity): number =>
    areWhole ? Math.floor(capacity * EDGE_SLACK) : capacity * EDGE_SLACK;
  const beams = sites.flatMap((site) =>
    (isCatalog(site.antenna) ? site.antenna.catalog : [undefined]).map((model) => ({
      capacity: usable(model?.capacity ?? site.rules.capacity),
      cost: beamCostOf(site, model?.name),
    })),
  );
  const room = sum(sites, ({ antenna, rules, installed }) =>
    sum(installed, (beam) =>
      usable(beam.capacity ?? modelNamed(antenna, beam.model)?.capacity ?? rules.capacity),
    ),
  );
  const least = (values: number[]): number => values.reduce((a, b) => Math.min(a, b), Infinity);
  const largest = -least(beams.map(({ capacity }) => -capacity));
  if (!(largest > 0 && largest + room < Infinity)) return undefined;
  const [costs, mastCosts] = [beams.map(({ cost }) => cost), sites.map(mastCostOf)];
  return {
    installed: sum(sites, ({ installed }) => installed.length),
    room,
    largest,
    cheapest: least(costs),
    rate: least(beams.map(({ cost, capacity }) => (capacity > 0 ? cost / capacity : Infinity))),
    cheapestMast: least(mastCosts),
    unit: costs.concat(mastCosts).reduce(commonDivisor, 0),
  };
}

/** The least that serves this demand. The beams include the installed ones. */
export function neededFor(supply: Supply | undefined, demand: number): { beams: number; cost: number } {
  if (!supply) return { beams: 0, cost: 0 };
  const { installed, room, largest, cheapest, rate, cheapestMast, unit } = supply;
  const rest = Math.max(0, demand * (1 - 1e-9) - room);
  const beams = Math.ceil(rest / largest);
  const forBeams = Math.max(beams * cheapest, unit > 0 ? unit * Math.ceil((rest * rate) / unit) : 0);
  return { beams: installed + beams, cost: beams > 0 ? cheapestMast + forBeams : 0 };
}

/** The most demand that a budget can carry. */
export function carriedFor(supply: Supply | undefined, budget: number): number {
  if (!supply?.cheapest) return Infinity;
  const { room, largest, cheapest, rate, cheapestMast } = supply;
  const money = Math.max(0, budget - cheapestMast);
  return room + Math.min(Math.floor(money / cheapest) * largest, (money / rate) * (1 + 1e-12));
}
