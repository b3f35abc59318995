/** What a group of clients asks of a new beam, and the narrowest beam that gives it. */
import { clockwise } from "../model/angles.ts";
import { type CatalogModel, EDGE_SLACK } from "../model/antenna.ts";
import { polarOf } from "../model/geodesy.ts";
import type { AntennaSite } from "../model/instance.ts";
import { beamCostOf } from "../model/money.ts";
import { demandOf, modelCapacity } from "./reach.ts";

/** Degrees. Where full widths are counted, a beam must be wide enough not to pass for a touching edge. */
export const LEAST_WIDTH = 1e-5;

export interface Need {
  /** What the beam must cover: the arc with a margin on each side, up to a full circle. */
  start: number;
  span: number;
  farthest: number;
  load: number;
}

export function needOf(site: AntennaSite, clients: number[], arc?: [start: number, end: number]): Need {
  const { distances } = polarOf(site);
  let farthest = 0;
  let load = 0;
  for (let member = 0; member < clients.length; member++) {
    farthest = Math.max(farthest, distances[clients[member]]);
    load += demandOf(site, clients[member]);
  }
  if (!arc) return { start: 0, span: 0, farthest, load };
  const span = clockwise(arc[0], arc[1]);
  const margin = Math.min(site.rules.margin ?? 0, (360 - span) / 2);
  return { start: arc[0] - margin, span: Math.min(span + 2 * margin, 360), farthest, load };
}

/** Twice the slack, since a span is rounded differently here and in the solver. */
export function isWithin(value: number, limit: number): boolean {
  return value <= limit * EDGE_SLACK ** 2;
}

/** The narrowest first. Where models have prices, only the cheapest that will do. */
export function ableModels(
  site: AntennaSite,
  catalog: CatalogModel[],
  { span, farthest, load }: Need,
): CatalogModel[] {
  const able = catalog
    .filter((model) => isWithin(span, model.width) && isWithin(farthest, model.range))
    .filter((model) => isWithin(load, modelCapacity(site, model)))
    .sort((a, b) => a.width - b.width || b.range - a.range);
  if (!site.costs) return able;
  const least = Math.min(...able.map(({ name }) => beamCostOf(site, name)));
  return able.filter(({ name }) => beamCostOf(site, name) === least);
}
