/** An installed beam that covers more than it can carry, in the covering programme. */
import type { Rows } from "./rows.ts";

const BISECTIONS = 24;

export interface Overbooked {
  clients: number[];
  /** How much of each it takes. */
  shares: Float64Array;
  capacity: number;
}

/** Takes as much of each client as brings its price down to one rate for its demand, at which the beam is just full. */
export function reshare({ clients, shares, capacity }: Overbooked, rows: Rows, demands: Float64Array): void {
  const { prices, stiffness } = rows;
  const shareAt = (rate: number, place: number): number => {
    const client = clients[place];
    const more = (prices[client] - rate * demands[client]) / stiffness[client];
    return Math.min(1, Math.max(0, shares[place] + more));
  };
  const fits = (rate: number): boolean =>
    clients.reduce((load, client, place) => load + shareAt(rate, place) * demands[client], 0) <= capacity;
  let low = 0;
  let high = 1 / Math.max(capacity, 1e-9);
  for (let doubling = 0; doubling < 64 && !fits(high); doubling++) high *= 2;
  for (let step = 0; step < BISECTIONS; step++) {
    if (fits((low + high) / 2)) high = (low + high) / 2;
    else low = (low + high) / 2;
  }
  clients.forEach((client, place) => {
    const more = shareAt(high, place) - shares[place];
    shares[place] += more;
    rows.supply(client, more);
  });
  rows.work += 3 * BISECTIONS * clients.length;
}
