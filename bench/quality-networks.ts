/** Synthetic networks for judging plans. They are instances as a user writes them, so any build can solve them. */
import { type Random, seeded } from "./random.ts";

export type Position = { lat: number; lon: number };
export type Mast = Position & { id: string; cost: number };
export type Client = Position & { id: string; demand: number };
export type Network = { sites: Mast[]; clients: Client[] };

export type Landscape = "towns" | "city" | "one mast";

export interface Layout {
  landscape: Landscape;
  masts: number;
  clients: number;
  seed: number;
}

/** Metres east and north of the middle. */
type Spot = [east: number, north: number];
type Scatter = (random: Random) => Spot;

export function positionAt(east: number, north: number): Position {
  return { lat: Number((52 + north / 111_270).toFixed(6)), lon: Number((19 + east / 68_680).toFixed(6)) };
}

function inSquare(side: number): Scatter {
  return ({ between }) => [between(-side / 2, side / 2), between(-side / 2, side / 2)];
}

/** By Zipf's law: the town of rank k has 1/k of the largest one's people, at the same density. */
function inTowns(count: number, centre: Scatter, layout: Random): Scatter {
  const centres = Array.from({ length: count }, () => centre(layout));
  return ({ uniform, normal }) => {
    const rank = Math.floor((count + 1) ** uniform());
    const [east, north] = centres[rank - 1];
    const radius = 900 / Math.sqrt(rank);
    return [east + radius * normal(), north + radius * normal()];
  };
}

function mixed(share: number, some: Scatter, others: Scatter): Scatter {
  return (random) => (random.uniform() < share ? some : others)(random);
}

function scattersOf({ landscape, masts, seed }: Layout): { mast: Scatter; client: Scatter } {
  // Nearly every roof of a city reaches every client.
  if (landscape === "city") return { mast: inSquare(2400), client: inSquare(2400) };
  const side = landscape === "towns" ? 2900 * Math.sqrt(masts) : 5000;
  const country = inSquare(side);
  const town = inTowns(Math.max(4, Math.round(masts / 5)), inSquare(0.85 * side), seeded(4 * seed));
  return {
    mast: landscape === "towns" ? mixed(0.3, town, country) : () => [0, 0],
    client: mixed(0.7, town, country),
  };
}

function clientIn(scatter: Scatter, id: string, random: Random): Client {
  // Most take 1, and a few up to 6.
  return { id, ...positionAt(...scatter(random)), demand: 1 + Math.floor(6 * random.uniform() ** 4) };
}

/** With a `churn`, the same network a month on: that share of its clients has left, and as many have come. */
export function networkOf(layout: Layout, churn = 0): Network {
  const scatter = scattersOf(layout);
  const [forMasts, forClients, forChurn] = [1, 2, 3].map((stream) => seeded(4 * layout.seed + stream));
  const sites = Array.from({ length: layout.masts }, (_, mast) => ({
    id: `m${mast}`,
    ...positionAt(...scatter.mast(forMasts)),
    cost: 50 * Math.round(forMasts.between(12, 80)),
  }));
  const clients = Array.from({ length: layout.clients }, (_, client) =>
    clientIn(scatter.client, `c${client}`, forClients),
  );
  // The clients are in random order, so the first ones are a fair sample.
  for (let client = 0; client < Math.round(churn * layout.clients); client++)
    clients[client] = clientIn(scatter.client, `new${client}`, forChurn);
  return { sites, clients };
}
