/**
 * The covering programme, in which a beam may be built in part, solved for its dual prices by the method of
 * multipliers. Its columns are the beams that the market has found rich. Each in turn is built up or cut back until it
 * collects just 1, and a client's price rises while it is covered less than once. Only the four basic operations are
 * used, so every machine gets the same prices.
 */
import type { Market } from "./market.ts";
import { installedIn, isOverbooked, type Part } from "./part.ts";
import type { Random } from "./random.ts";
import { hardestOf, Roster, type Window, wrapped } from "./windows.ts";

const DIRECTIONS_PRICED = 12;
const PASSES_FOR_AN_UPDATE = 2;
/** An unbuilt column that collects less than this is forgotten. */
const WORTH_KEEPING = 0.9;
const ROWS_ADDED_IN_A_CELL = 2;
const SPARSE = 0;
const NEGLECTED = 0.97;
const WAKE = 0;
const BISECTIONS = 24;

interface Column {
  /** Absent where a capacity, and not the window alone, decides whom it serves. */
  window: Window | undefined;
  clients: number[];
  lastShare: number;
  built: number;
  collected: number;
}

/** An installed beam that covers more than it can carry, and how much of each client it takes. */
interface Overbooked {
  clients: number[];
  shares: Float64Array;
  capacity: number;
}

export class Relaxation {
  /** A price, or where it is under 0, how far the client is from having one. */
  readonly prices: Float64Array;
  readonly rows: Roster;
  work = 0;
  private readonly part: Part;
  private readonly market: Market;
  private readonly random: Random;
  private readonly isPriceable: Uint8Array;
  /** How far a client's price moves for each beam that it lacks. */
  private readonly stiffness: Float64Array;
  private readonly covered: Float64Array;
  private readonly overbooked: Overbooked[];
  private columns: Column[] = [];
  private everyone: Roster | undefined;

  constructor(part: Part, market: Market, random: Random, isPriceable: Uint8Array, stiffness: Float64Array) {
    this.part = part;
    this.market = market;
    this.random = random;
    this.isPriceable = isPriceable;
    this.stiffness = stiffness;
    this.prices = new Float64Array(isPriceable.length);
    this.covered = new Float64Array(isPriceable.length);
    this.rows = new Roster(part, market.withCapacities);
    this.overbooked = installedIn(part)
      .filter((beam) => market.withCapacities && isOverbooked(part, beam))
      .map(({ covers, capacity }) => {
        const clients = [...covers]
          .map((link) => part.links.client[link])
          .filter((client) => isPriceable[client]);
        return { clients, shares: new Float64Array(clients.length), capacity: market.usable(capacity) };
      });
  }

  /** How many beams are built. */
  get built(): number {
    return this.columns.reduce((sum, { built }) => sum + built, 0);
  }

  addRows(clients: number[]): void {
    for (const client of clients) {
      if (!this.isPriceable[client] || this.rows.has[client]) continue;
      this.rows.add(client);
      this.prices[client] = 0;
    }
    this.covered.fill(0);
    for (const column of this.columns) {
      column.clients = this.rows.within(column.window as Window);
      for (const client of column.clients) this.covered[client] += column.built;
    }
  }

  /** Makes rows of the clients that the built beams cover least, and says how many. */
  addNeglected(): number {
    this.everyone ??= new Roster(this.part, true);
    const covered = new Float64Array(this.prices.length);
    for (const { window, built } of this.columns) {
      if (window && built > 0) for (const client of this.everyone.within(window)) covered[client] += built;
    }
    const neglected: number[] = [];
    covered.forEach((depth, client) => {
      if (depth < NEGLECTED && this.isPriceable[client] && !this.rows.has[client]) neglected.push(client);
    });
    const added = hardestOf(this.part, neglected, (client) => -covered[client], ROWS_ADDED_IN_A_CELL);
    this.addRows(added);
    this.work += covered.length + 3 * this.everyone.work + 30 * neglected.length;
    this.everyone.work = 0;
    return added.length;
  }

  /** Starts from a plan's beam. */
  addBuilt(clients: number[]): void {
    const own = clients.filter((client) => this.isPriceable[client]);
    this.columns.push({ window: undefined, clients: own, lastShare: 1, built: 1, collected: 1 });
    for (const client of own) this.covered[client]++;
  }

  addRichest(): void {
    const { market, rows } = this;
    this.columns = this.columns.filter(({ built, collected }) => built > 0 || collected > WORTH_KEEPING);
    for (let mast = 0; mast < this.part.masts.length; mast++) {
      for (const haul of market.richest(mast, rows.linksAt(mast), this.prices, 1.001, DIRECTIONS_PRICED)) {
        const { clients, lastShare, room } = haul;
        if (market.withCapacities) {
          this.columns.push({ window: undefined, clients, lastShare, built: 0, collected: haul.value });
          continue;
        }
        const window = { ...haul.window, start: wrapped(haul.window.start - room * this.random.uniform()) };
        this.columns.push({
          window,
          clients: rows.within(window),
          lastShare,
          built: 0,
          collected: haul.value,
        });
      }
    }
    this.work += 3 * rows.work;
    rows.work = 0;
  }

  /** One update of the multipliers. */
  improve(): void {
    const { prices, stiffness, covered, isPriceable } = this;
    const update = (client: number): void => {
      if (isPriceable[client])
        prices[client] =
          Math.max(0, prices[client]) +
          stiffness[client] *
            (1 -
              covered[client] -
              (SPARSE * stiffness[client]) / (stiffness[client] + Math.max(0, prices[client])));
    };
    if (this.market.withCapacities) for (let client = 0; client < prices.length; client++) update(client);
    else for (const client of this.rows.clients) update(client);
    this.work += this.market.withCapacities ? prices.length : this.rows.clients.length;
    for (let pass = 0; pass < PASSES_FOR_AN_UPDATE; pass++) {
      for (const beam of this.overbooked) this.reshare(beam);
      for (const column of this.random.shuffle(this.columns)) {
        if (column.built > 0 || column.collected > WAKE || pass === 0) this.rebuild(column);
      }
    }
  }

  private rebuild(column: Column): void {
    const { prices, stiffness, covered } = this;
    const { clients, lastShare, built } = column;
    const last = clients.length - 1;
    let collected = 0;
    let slope = 0;
    for (let place = 0; place <= last; place++) {
      const client = clients[place];
      if (prices[client] <= 0) continue;
      collected += place < last ? prices[client] : prices[client] * lastShare;
      slope += stiffness[client];
    }
    column.collected = collected;
    this.work += 8 + last;
    if (collected <= 1 && built === 0) return;
    let change = Math.max(-built, (collected - 1) / slope);
    if (change < 0) {
      // Cutting it back gives a price to some that have none, and they too slow the step.
      for (const client of clients) {
        if (prices[client] <= 0 && prices[client] > change * stiffness[client]) slope += stiffness[client];
      }
      change = Math.max(-built, (collected - 1) / slope);
    }
    column.built += change;
    for (let place = 0; place <= last; place++) {
      const more = place < last ? change : change * lastShare;
      covered[clients[place]] += more;
      prices[clients[place]] -= more * stiffness[clients[place]];
    }
    this.work += 2 * last;
  }

  /** Takes as much of each client as brings its price down to one rate for its demand, at which the beam is just full. */
  private reshare({ clients, shares, capacity }: Overbooked): void {
    const { prices, stiffness, covered } = this;
    const { demands } = this.part;
    const shareAt = (rate: number, place: number): number => {
      const client = clients[place];
      return Math.min(
        1,
        Math.max(0, shares[place] + (prices[client] - rate * demands[client]) / stiffness[client]),
      );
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
      covered[client] += more;
      prices[client] -= more * stiffness[client];
    });
    this.work += 3 * BISECTIONS * clients.length;
  }
}
