/** What the benchmark of quality asks of a network. Tests ask the same of smaller ones. */
import type { Settings } from "../lib/index.ts";
import { type Landscape, type Layout, type Network, networkOf } from "./quality-networks.ts";

export const MODELS = [
  { name: "horn-30", width: 30, range: 4400, cost: 520 },
  { name: "horn-60", width: 60, range: 3100, cost: 400 },
  { name: "horn-90", width: 90, range: 2400, cost: 360 },
  { name: "panel-60", width: 60, range: 4000, cost: 680 },
  { name: "panel-120", width: 120, range: 3000, cost: 620 },
];
export const CAPACITY = 40;

export interface Family {
  name: string;
  landscapes: Landscape[];
  settings: (layout: Layout) => Settings;
  /** Otherwise each client's demand is 1. */
  hasDemands?: true;
  /** The share of the clients that has changed since a previous plan. */
  churn?: number;
}

export type Problem = Network & Settings;

const landscapes: Landscape[] = ["towns", "city"];
const capacity = CAPACITY;
/** Beams so narrow that their width binds in the country, and their capacity in the towns. */
const ALONE: Settings = { assign: "nearest", antenna: { width: 12, range: 2500, minWidth: 2 } };
/** Enough for half of the clients, if every beam is full. */
const halfOfTheBeams = ({ clients }: Layout): number => Math.round(clients / capacity / 2);

export const FAMILIES: Family[] = [
  { name: "no limit", landscapes, settings: () => ({}) },
  { name: "capacity", landscapes, settings: () => ({ capacity }) },
  { name: "demands", landscapes, settings: () => ({ capacity: 2 * capacity }), hasDemands: true },
  { name: "least cost", landscapes, settings: () => ({ capacity, minimize: "cost" }) },
  {
    name: "budget of beams",
    landscapes,
    settings: (layout) => ({ capacity, budget: halfOfTheBeams(layout) }),
  },
  {
    name: "budget of money",
    landscapes,
    settings: (layout) => ({ capacity, minimize: "cost", budget: 600 * halfOfTheBeams(layout) }),
  },
  {
    name: "widths",
    landscapes,
    settings: ({ landscape }) => ({
      capacity,
      maxOverlap: landscape === "city" ? 1 : 2,
      overlapOf: "widths",
    }),
  },
  { name: "channels", landscapes: ["towns"], settings: () => ({ capacity, channels: 2, guard: 10 }) },
  // A city has roofs to spare, so channels bind only where it pays to crowd the beams on a few.
  {
    name: "channels and least cost",
    landscapes: ["city"],
    settings: () => ({ capacity, channels: 3, guard: 10, minimize: "cost" }),
  },
  { name: "previous plan", landscapes, settings: () => ({ capacity }), churn: 0.015 },
  {
    name: "power law",
    landscapes,
    settings: () => ({ capacity, antenna: { width: 60, range: 2800, minWidth: 15, maxWidth: 180 } }),
  },
  { name: "capacity", landscapes: ["one mast"], settings: () => ({ ...ALONE, capacity }) },
  {
    name: "demands",
    landscapes: ["one mast"],
    settings: () => ({ ...ALONE, capacity: 2 * capacity }),
    hasDemands: true,
  },
];

/** `before` is what the previous plan is made from, for a family that has one. */
export function problemOf(family: Family, layout: Layout): { problem: Problem; before?: Problem } {
  const after = (churn?: number): Problem => {
    const { sites, clients } = networkOf(layout, churn);
    return {
      antenna: { catalog: MODELS },
      assign: "best",
      ...family.settings(layout),
      sites,
      clients: family.hasDemands ? clients : clients.map((client) => ({ ...client, demand: 1 })),
    };
  };
  return { problem: after(family.churn), before: family.churn ? after(0) : undefined };
}
