/**
 * The covering programme, in which a beam or a mast may be built in part, solved for its dual prices by the method of
 * multipliers. Its columns are the masts, and the beams that the market has found rich. Each in turn is built up or
 * cut back until it collects just its cost, and a client's price rises while it is served less than once. Only the
 * four basic operations are used, so every machine gets the same prices.
 */
import { NEARLY_FREE } from "../costs.ts";
import { type Banding, FOR_COLUMNS, type Inquiry } from "../inquiry.ts";
import { type Layout, modelOf } from "../layout/layout.ts";
import { Market } from "../market.ts";
import { installedIn, isOverbooked, type Part } from "../part.ts";
import type { Random } from "../random.ts";
import { windowAround } from "../windows/settle.ts";
import { hardestOf, Roster, type Window, wrapped } from "../windows/windows.ts";
import { type Overbooked, reshare } from "./overbooked.ts";
import { type Column, Rows } from "./rows.ts";

const DIRECTIONS_PRICED = 32;
const UPDATES_IN_A_ROUND = 6;
const PASSES_FOR_AN_UPDATE = 2;
/** An unbuilt beam that collects less than this share of its cost is forgotten. */
const WORTH_KEEPING = 0.9;
const ROWS_ADDED_IN_A_CELL = 1;
/** A client that the built beams cover less than this needs a row. */
const NEGLECTED = 0.97;

export interface Terms {
  /** For each client, as in `Rows`. */
  stiffness: Float64Array;
  withCapacities: boolean;
  /** Whether every client has a row from the start. If not, rows are added as they prove to be needed. */
  isDense: boolean;
}

interface Beam extends Column {
  /** In a dense programme it may cover more than its rows. */
  window: Window;
}

/** What the programme would build. A plan that follows it is often better than one found without it. */
export interface Blueprint {
  /** The most fully built first. */
  beams: { window: Window; built: number }[];
  /** For each mast that costs something, how much of it is built. */
  masts: Map<number, number>;
}

export class Relaxation {
  readonly part: Part;
  readonly rows: Rows;
  /** The clients that have rows. */
  readonly roster: Roster;
  readonly market: Market;
  /** Under a budget, what it costs to leave each client out, which caps its price. */
  penalties: Float64Array | undefined;
  private readonly leftOut: Float64Array;
  private readonly random: Random;
  private readonly isDense: boolean;
  private readonly overbooked: Overbooked[];
  /** One for each mast that costs something. */
  private readonly masts: (Column & { mast: number })[];
  private beams: Beam[] = [];
  private everyone: Roster | undefined;

  constructor(part: Part, { stiffness, withCapacities, isDense }: Terms, random: Random) {
    this.part = part;
    this.random = random;
    this.isDense = isDense;
    this.market = new Market(part, withCapacities);
    this.rows = new Rows(part, stiffness);
    this.roster = new Roster(part, isDense);
    this.leftOut = new Float64Array(stiffness.length);
    this.masts = part.masts.flatMap(({ cost }, mast) =>
      cost > 0 ? [{ ...columnOf(this.rowsAt(mast), cost), mast }] : [],
    );
    this.overbooked = installedIn(part)
      .filter((beam) => withCapacities && isOverbooked(part, beam))
      .map(({ covers, capacity }) => {
        const clients = Array.from(covers, (link) => part.links.client[link]).filter(
          (client) => stiffness[client] > 0,
        );
        return { clients, shares: new Float64Array(clients.length), capacity: this.market.usable(capacity) };
      });
  }

  /** What the beams and masts cost, as far as they are built. */
  get spent(): number {
    return [...this.beams, ...this.masts].reduce((sum, { built, cost }) => sum + built * cost, 0);
  }

  get blueprint(): Blueprint {
    const beams = this.beams.filter(({ built }) => built > 0).map(({ window, built }) => ({ window, built }));
    return {
      beams: beams.sort((a, b) => b.built - a.built),
      masts: new Map(this.masts.map(({ mast, built }) => [mast, built])),
    };
  }

  /** The work done since this was last asked. */
  takeWork(): number {
    const work = this.rows.work + this.market.work + 3 * this.roster.work;
    this.rows.work = this.market.work = this.roster.work = 0;
    return work;
  }

  addRows(clients: number[]): void {
    const { roster, rows } = this;
    for (const client of clients) if (rows.stiffness[client] > 0 && !roster.has[client]) roster.add(client);
    for (const beam of this.beams) this.resupply(beam, this.rowsWithin(beam.window));
    for (const column of this.masts) this.resupply(column, this.rowsAt(column.mast));
  }

  /** Makes rows of the clients that the built beams cover least, and says how many. */
  addNeglected(): number {
    if (this.isDense) return 0;
    this.everyone ??= new Roster(this.part, true);
    const covered = new Float64Array(this.leftOut.length);
    for (const { window, built } of this.beams) {
      if (built > 0) for (const client of this.everyone.within(window)) covered[client] += built;
    }
    const neglected: number[] = [];
    covered.forEach((depth, client) => {
      if (depth < NEGLECTED && this.rows.stiffness[client] > 0 && !this.roster.has[client])
        neglected.push(client);
    });
    const added = hardestOf(this.part, neglected, (client) => -covered[client], ROWS_ADDED_IN_A_CELL);
    this.addRows(added);
    this.rows.work += covered.length + 3 * this.everyone.work + 30 * neglected.length;
    this.everyone.work = 0;
    return added.length;
  }

  /** Starts a dense programme from a plan. */
  build({ bins, binOf }: Layout): void {
    const { rows } = this;
    for (const bin of bins) {
      const { links, fixed, mast } = bin;
      if (fixed?.installed) continue;
      const { cost } = modelOf(this.part, bin);
      const own = links.filter((link) => rows.stiffness[this.part.links.client[link]] > 0);
      const beam = { ...columnOf([], cost), built: 1, window: windowAround(this.part, bin) };
      this.resupply(
        beam,
        own.map((link) => rows.beamRow(link)),
      );
      this.beams.push(beam);
      if (this.part.masts[mast].cost > 0) for (const link of own) rows.route(link);
    }
    const open = new Set(bins.map(({ mast }) => mast));
    for (const column of this.masts) {
      if (!open.has(column.mast)) continue;
      column.built = 1;
      for (const row of column.rows) rows.supplied[row]++;
    }
    binOf.forEach((bin, client) => {
      if (!bin && this.penalties) rows.supplied[client] = this.leftOut[client] = 1;
    });
  }

  /** What to ask the market about a mast, at these prices for the rows. */
  inquiry(mast: number, prices: Float64Array, banding: Banding): Inquiry {
    const priceOf = (link: number): number => prices[this.rows.beamRow(link)];
    return {
      mast,
      links: this.roster.linksAt(mast),
      priceOf,
      costOf: ({ cost }) => cost || NEARLY_FREE,
      banding,
    };
  }

  addRichest(): void {
    const { rows } = this;
    this.beams = this.beams.filter(
      ({ built, collected, cost }) => built > 0 || collected > WORTH_KEEPING * cost,
    );
    for (let mast = 0; mast < this.part.masts.length; mast++) {
      const hauls = this.market.richest(
        this.inquiry(mast, rows.prices, FOR_COLUMNS),
        1.001,
        DIRECTIONS_PRICED,
      );
      for (const { links, lastShare, room, window } of hauls) {
        if (this.market.withCapacities) {
          this.beams.push({
            ...columnOf(
              links.map((link) => rows.beamRow(link)),
              window.cost,
            ),
            lastShare,
            window,
          });
          continue;
        }
        const turned = { ...window, start: wrapped(window.start - room * this.random.uniform()) };
        this.beams.push({ ...columnOf(this.rowsWithin(turned), window.cost), window: turned });
      }
    }
  }

  /** A few updates of the multipliers, with the beams that it has. */
  improve(): void {
    const { rows, roster } = this;
    for (let update = 0; update < UPDATES_IN_A_ROUND; update++) {
      for (const client of this.isDense ? this.leftOut.keys() : roster.clients) rows.reprice(client, 1);
      rows.work += this.isDense ? this.leftOut.length : roster.clients.length;
      for (const column of this.masts) {
        for (const row of column.rows) {
          rows.reprice(row - 1, 0);
          rows.reprice(row, 0);
        }
      }
      for (let pass = 0; pass < PASSES_FOR_AN_UPDATE; pass++) {
        for (const beam of this.overbooked) reshare(beam, rows, this.part.demands);
        if (this.penalties) this.leaveOut(this.penalties);
        for (const column of this.masts) {
          for (const link of roster.linksAt(column.mast)) rows.reroute(link);
          rows.work += 5 * column.rows.length;
          rows.rebuild(column);
        }
        for (const beam of this.random.shuffle(this.beams)) rows.rebuild(beam);
      }
    }
  }

  /** Leaves out as much of each client as brings its price down to its penalty. */
  leaveOut(penalties: Float64Array): void {
    const { rows, leftOut } = this;
    for (let client = 0; client < leftOut.length; client++) {
      if (rows.stiffness[client] === 0) continue;
      const more = Math.max(
        -leftOut[client],
        (rows.prices[client] - penalties[client]) / rows.stiffness[client],
      );
      leftOut[client] += more;
      rows.supply(client, more);
    }
    rows.work += 2 * leftOut.length;
  }

  private resupply(column: Column, rows: number[]): void {
    const { supplied } = this.rows;
    for (const row of column.rows) supplied[row] -= column.built;
    for (const row of rows) supplied[row] += column.built;
    column.rows = rows;
  }

  private rowsWithin(window: Window): number[] {
    if (this.part.masts[window.mast].cost === 0) return this.roster.within(window);
    return this.roster.linksWithin(window).map((link) => this.rows.beamRow(link));
  }

  private rowsAt(mast: number): number[] {
    return Array.from(this.roster.linksAt(mast), (link) => this.rows.mastRow(link));
  }
}

function columnOf(rows: number[], cost: number): Column {
  return { rows, lastShare: 1, cost, built: 0, collected: cost };
}
