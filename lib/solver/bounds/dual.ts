/**
 * The Lagrangian dual of the covering programme, in which a beam or a mast may be built in part. It is solved by the
 * method of multipliers, with column generation: each round, pricing adds the beams whose reduced cost is negative. Only
 * the four basic operations are used, so every machine gets the same prices.
 */
import { aimWithin } from "../core/fit.ts";
import { leastInEachCell } from "../core/hardness.ts";
import { LinkSet, linksServed } from "../core/link-set.ts";
import { type Aim, installedOn, NEARLY_FREE, type Problem, toleranceOf } from "../core/problem.ts";
import type { Random } from "../core/random.ts";
import type { Solution } from "../core/solution.ts";
import { FOR_COLUMNS, type Precision, Pricer, type Query } from "./pricing.ts";
import { type Column, type Overbooked, Rows } from "./rows.ts";

const DIRECTIONS_PRICED = 16;
const UPDATES_IN_A_ROUND = 12;
const PASSES_FOR_AN_UPDATE = 2;
/** An unbuilt beam that collects less than this share of its cost is forgotten. */
const WORTH_KEEPING = 0.9;
/** A client that the built beams cover less than this needs a row. */
const NEGLECTED = 0.97;

/** What the programme would build. A plan that follows it is often better than one found without it. */
export interface Fractional {
  /** The most fully built first. */
  beams: { aim: Aim; built: number }[];
  /** For each mast, how much of it is built. A free one is 1. */
  masts: number[];
}

export class LagrangianDual {
  readonly problem: Problem;
  readonly rows: Rows;
  readonly pricer: Pricer;
  /** The clients that have rows, and each mast's links to them that a new beam can serve. */
  readonly priced: number[] = [];
  readonly linksAt: number[][];
  /** Under a budget, what it costs to leave each client out, which caps its price. */
  caps: Float64Array | undefined;
  private readonly hasRow: LinkSet;
  private readonly leftOut: Float64Array;
  private readonly random: Random;
  private readonly overbooked: Overbooked[];
  /** One for each mast that costs something. */
  private readonly masts: (Column & { mast: number })[];
  private beams: (Column & { aim: Aim })[] = [];

  /** It starts with no rows. `penalties` has ρ for each client. */
  constructor(problem: Problem, penalties: Float64Array, withCapacities: boolean, random: Random) {
    this.problem = problem;
    this.random = random;
    this.pricer = new Pricer(withCapacities);
    this.rows = new Rows(problem, penalties);
    this.hasRow = new LinkSet(problem);
    this.linksAt = problem.masts.map(() => []);
    this.leftOut = new Float64Array(penalties.length);
    this.masts = problem.masts.flatMap(({ cost }, mast) =>
      cost > 0 ? [{ ...columnOf([], cost), mast }] : [],
    );
    this.overbooked = problem.masts.flatMap((mast) =>
      (withCapacities ? installedOn(mast) : []).flatMap((aim) => {
        const { loads, capacity } = mast.models[aim.model];
        const links = linksServed(mast, aim).filter((link) => penalties[mast.clients[link]] > 0);
        const clients = links.map((link) => mast.clients[link]);
        const shares = new Float64Array(links.length);
        return links.length > 0 ? { clients, loads: links.map((link) => loads[link]), shares, capacity } : [];
      }),
    );
  }

  /** What the beams and masts cost, as far as they are built. */
  get spent(): number {
    return [...this.beams, ...this.masts].reduce((sum, { built, cost }) => sum + built * cost, 0);
  }

  get fractional(): Fractional {
    const beams = this.beams.filter(({ built }) => built > 0).map(({ aim, built }) => ({ aim, built }));
    const masts = this.problem.masts.map(() => 1);
    for (const { mast, built } of this.masts) masts[mast] = built;
    return { beams: beams.sort((a, b) => b.built - a.built), masts };
  }

  /** The work done since this was last asked. */
  takeWork(): number {
    const work = this.rows.work + this.pricer.work + this.hasRow.work;
    this.rows.work = this.pricer.work = this.hasRow.work = 0;
    return work;
  }

  addRows(clients: Iterable<number>): void {
    const { hasRow, rows, problem } = this;
    for (const client of clients) {
      if (rows.penalties[client] === 0 || hasRow.has[client]) continue;
      hasRow.set(client, true);
      this.priced.push(client);
    }
    for (const [index, mast] of problem.masts.entries())
      this.linksAt[index] = hasRow.at(index).filter((link) => toleranceOf(mast, link) >= 0);
    for (const beam of this.beams) this.resupply(beam, this.rowsOf(beam.aim.mast, hasRow.servedBy(beam.aim)));
    for (const column of this.masts) {
      const own = this.linksAt[column.mast].map((link) => rows.beamRow(column.mast, link) + 1);
      this.resupply(column, own);
    }
  }

  /** Row generation: adds rows for the clients that the built beams cover least, and says how many. */
  addNeglected(): number {
    const { problem, rows, hasRow } = this;
    const covered = new Float64Array(this.leftOut.length);
    for (const { aim, built } of this.beams) {
      if (built === 0) continue;
      const mast = problem.masts[aim.mast];
      const links = linksServed(mast, aim);
      for (const link of links) covered[mast.clients[link]] += built;
      rows.work += 30 + 5 * links.length;
    }
    const neglected: number[] = [];
    covered.forEach((depth, client) => {
      if (depth < NEGLECTED && rows.penalties[client] > 0 && !hasRow.has[client]) neglected.push(client);
    });
    const added = leastInEachCell(problem, neglected, (client) => covered[client]);
    if (added.length > 0) this.addRows(added);
    rows.work += covered.length + 30 * neglected.length;
    return added.length;
  }

  /** Gives every client a row, and starts the programme from a solution. */
  startFrom({ beams, beamOf, atMast }: Solution): void {
    const { rows, problem } = this;
    this.addRows(beamOf.keys());
    for (const { aim, links } of beams) {
      if (aim.isInstalled) continue;
      const { clients, models, cost } = problem.masts[aim.mast];
      const own = links.filter((link) => rows.penalties[clients[link]] > 0);
      const beam = { ...columnOf([], models[aim.model].cost), built: 1, aim };
      this.resupply(beam, this.rowsOf(aim.mast, own));
      this.beams.push(beam);
      if (cost > 0) for (const link of own) rows.route(clients[link], rows.beamRow(aim.mast, link));
    }
    for (const column of this.masts) {
      if (atMast[column.mast].length === 0) continue;
      column.built = 1;
      for (const row of column.rows) rows.supplied[row]++;
    }
    beamOf.forEach((beam, client) => {
      if (!beam && this.caps) rows.supplied[client] = this.leftOut[client] = 1;
    });
  }

  /** A mast's pricing problem, at these prices for the rows. */
  query(mast: number, prices: Float64Array, precision: Precision): Query {
    return {
      mast: this.problem.masts[mast],
      links: this.linksAt[mast],
      priceOf: (link) => prices[this.rows.beamRow(mast, link)],
      costOf: ({ cost }) => cost || NEARLY_FREE,
      precision,
    };
  }

  addColumns(): void {
    const { problem, pricer, random } = this;
    this.beams = this.beams.filter(
      ({ built, collected, cost }) => built > 0 || collected > WORTH_KEEPING * cost,
    );
    for (const mast of problem.masts.keys()) {
      const query = this.query(mast, this.rows.prices, FOR_COLUMNS);
      for (const { links, lastShare, play } of pricer.richest(query, 1.001, DIRECTIONS_PRICED)) {
        const aim = aimWithin(
          problem.masts,
          mast,
          play,
          play.from + (play.to - play.from) * random.uniform(),
        );
        const served = pricer.withCapacities ? links : this.hasRow.servedBy(aim);
        this.beams.push({ ...columnOf(this.rowsOf(mast, served), play.cost), lastShare, aim });
      }
    }
  }

  /** A few updates of the multipliers, with the columns that it has. */
  improve(): void {
    const { rows, priced, problem } = this;
    for (let update = 0; update < UPDATES_IN_A_ROUND; update++) {
      for (const client of priced) rows.reprice(client, 1);
      rows.work += priced.length;
      for (const column of this.masts) {
        for (const row of column.rows) {
          rows.reprice(row - 1, 0);
          rows.reprice(row, 0);
        }
      }
      for (let pass = 0; pass < PASSES_FOR_AN_UPDATE; pass++) {
        for (const antenna of this.overbooked) rows.reshare(antenna);
        if (this.caps) this.leaveOut(this.caps);
        for (const column of this.masts) {
          const { clients } = problem.masts[column.mast];
          for (const link of this.linksAt[column.mast])
            rows.reroute(clients[link], rows.beamRow(column.mast, link));
          rows.work += 5 * column.rows.length;
          rows.rebuild(column);
        }
        for (const beam of this.random.shuffle(this.beams)) rows.rebuild(beam);
      }
    }
  }

  /** Leaves out as much of each client as brings its price down to its cap. */
  leaveOut(caps: Float64Array): void {
    const { rows, leftOut } = this;
    for (const client of this.priced) {
      const more = Math.max(-leftOut[client], (rows.prices[client] - caps[client]) / rows.penalties[client]);
      leftOut[client] += more;
      rows.supply(client, more);
    }
    rows.work += 2 * this.priced.length;
  }

  private resupply(column: Column, rows: number[]): void {
    const { supplied } = this.rows;
    for (const row of column.rows) supplied[row] -= column.built;
    for (const row of rows) supplied[row] += column.built;
    column.rows = rows;
  }

  private rowsOf(mast: number, links: number[]): number[] {
    return links.map((link) => this.rows.beamRow(mast, link));
  }
}

function columnOf(rows: number[], cost: number): Column {
  return { rows, lastShare: 1, cost, built: 0, collected: cost };
}
