/** A plan for least cost or within a budget, without its lists of clients. */
import { firstOf } from "./list.ts";
import { amountOf, wholeOf } from "./money.ts";
import type { Beam, SiteResult } from "./result.ts";
import { sum, tidied } from "./sum.ts";

const MOST_NAMED = 3;

export interface Item extends Pick<Beam, "id" | "model" | "installed" | "cost" | "order"> {
  demand: number;
  clients: number;
  /** The first few of those. */
  named: string[];
}

/** One site's. Survives JSON. */
export interface Bill {
  site: string;
  mastCost?: number;
  /** One for each beam, in the result's order. */
  items: Item[];
}

/** Nothing for a site with no beam, or one that was planned for the fewest. */
export function billOf({ id: site, mastCost, beams }: SiteResult): Bill | undefined {
  if (beams[0]?.demand === undefined) return undefined;
  const items = beams.map(({ id, model, installed, cost, order, demand = 0, clients }) => ({
    ...{ id, model, installed, cost, order, demand },
    clients: clients.length,
    named: firstOf(clients, MOST_NAMED),
  }));
  return { site, mastCost, items };
}

/** In whole thousandths or, where beams are counted, in beams. */
export function spendOn({ installed, cost }: Item): number {
  if (installed) return 0;
  return cost === undefined ? 1 : wholeOf(cost);
}

export function spendOf({ mastCost = 0, items }: Bill): number {
  return wholeOf(mastCost) + sum(items, spendOn);
}

/** Nothing where beams are counted and not priced. */
export function costOf(bill: Bill | undefined): number | undefined {
  return bill?.mastCost === undefined ? undefined : amountOf(spendOf(bill));
}

/** Where building has come to. */
export interface Milestone {
  /** Absent where beams are counted. */
  spent?: number;
  demand: number;
  clients: number;
}

export interface Step {
  site: string;
  item: Item;
  /** What its mast costs, for the first beam on it, and else 0. */
  mastCost?: number;
  after: Milestone;
}

export interface Rollout {
  /** With the installed antennas alone. */
  start: Milestone;
  /** One for each new beam, by its order. */
  steps: Step[];
}

export function rolloutOf(bills: Bill[]): Rollout {
  const all = bills.flatMap((bill) => bill.items.map((item) => ({ bill, item })));
  const installed = all.filter(({ item }) => item.installed);
  let spent = 0;
  let demand = sum(installed, ({ item }) => item.demand);
  let clients = sum(installed, ({ item }) => item.clients);
  const start = { demand: tidied(demand), clients };
  const opened = new Set<Bill>();
  const steps = all
    .filter(({ item }) => !item.installed)
    .sort((a, b) => (a.item.order ?? 0) - (b.item.order ?? 0))
    .map(({ bill, item }): Step => {
      const mastCost = opened.has(bill) ? bill.mastCost && 0 : bill.mastCost;
      opened.add(bill);
      spent += wholeOf(mastCost ?? 0) + spendOn(item);
      demand += item.demand;
      clients += item.clients;
      const after = {
        spent: mastCost === undefined ? undefined : amountOf(spent),
        demand: tidied(demand),
        clients,
      };
      return { site: bill.site, item, mastCost, after };
    });
  return { start, steps };
}

/** For each item, what one of its clients costs: an equal part of the beam, and of the mast among all its clients. */
export function costPerClient({ mastCost = 0, items }: Bill): number[] {
  const ofMast = mastCost / sum(items, ({ clients }) => clients);
  return items.map(({ installed, cost = 1, clients }) => (installed ? 0 : cost / clients + ofMast));
}
