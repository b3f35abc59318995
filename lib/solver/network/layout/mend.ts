/**
 * Finds room for clients under capacities and overlap limits. A client goes where it fits, or else at the head of a
 * chain of moves, or else by force, and then those it evicts need room. A client gains weight each time that it has
 * to use force, and the heavy are evicted last.
 */
import { sortedBy } from "../../order.ts";
import type { WorkLimit } from "../../work-limit.ts";
import { hasCapacities, linksOf } from "../part.ts";
import type { Random } from "../random.ts";
import { cheapestEviction, clearWay } from "./evict.ts";
import { type Bin, emptyBin, type Layout } from "./layout.ts";

const MOST_BINS_IN_A_CHAIN_SEARCH = 60;
/** The uses of force allowed for each client that must be served, and in the first round of emptying bins. */
const FORCE_TO_SERVE = 30;
const FORCE_TO_EMPTY = 2;
/** The first weight of a client that no new beam can serve. */
const CAPTIVE_WEIGHT = 1000;
const WORK_OF_A_TRIAL = 6;

/** A link enters a bin, and leaves the bin that the move before enters. */
interface Move {
  link: number;
  bin: Bin;
  before: Move | undefined;
}

export class Mender {
  private readonly layout: Layout;
  private readonly random: Random;
  private readonly work: WorkLimit;
  private readonly ease: Float64Array;
  private readonly weights: Float64Array;
  private readonly chainsHelp: boolean;

  constructor(layout: Layout, random: Random, work: WorkLimit) {
    this.layout = layout;
    this.random = random;
    this.work = work;
    this.ease = layout.part.ease;
    this.weights = this.ease.map((ease) => (ease > 0 ? 1 : CAPTIVE_WEIGHT));
    this.chainsHelp = hasCapacities(layout.part);
  }

  /** Serves those of these clients that it can, on new beams where it must. Whoever is served stays so. */
  serve(clients: number[]): void {
    const { layout, ease } = this;
    const unserved = clients.filter((client) => !layout.binOf[client]);
    for (const client of sortedBy(unserved, (client) => ease[client])) {
      if (this.fit(client) || this.open(client)) continue;
      layout.attempt(() => this.place([client], true, this.work.exhausted ? 2 : FORCE_TO_SERVE));
    }
  }

  /** Empties one bin after another, the lightest for its cost first and with more force in each round, down to a cost of `target`. */
  shrink(target: number, onBetter?: (cost: number) => void): void {
    const { layout, work } = this;
    layout.freezeCosts();
    for (let force = FORCE_TO_EMPTY; layout.cost > target && !work.exhausted; force += 1 + (force >> 1)) {
      const removable = layout.bins.filter(({ fixed }) => !fixed?.installed);
      if (removable.length === 0) return;
      removable.sort((a, b) => Number(!b.fixed) - Number(!a.fixed) || a.load * b.cost - b.load * a.cost);
      for (const bin of removable) {
        if (layout.cost <= target || work.exhausted) return;
        const { cost } = layout;
        const empties = (): boolean => this.rehouse(layout.empty(bin), force) && layout.cost <= cost;
        if (bin.links.length > 0 && layout.attempt(empties)) onBetter?.(layout.cost);
      }
    }
  }

  /** Serves one client in the bins that stand, if that takes no force. */
  admit(client: number): void {
    this.work.spend(120);
    // An attempt copies each bin that it changes, which for every client of a large bin would be quadratic.
    if (!this.fit(client) && this.chainsHelp && !this.work.exhausted)
      this.layout.attempt(() => this.chain(client));
  }

  /** Finds room in the bins that stand. It is for use in an attempt, since it may stop half way. */
  rehouse(clients: number[], force: number): boolean {
    this.work.spend(100 + 20 * clients.length);
    const homeless = clients.filter((client) => !this.layout.binOf[client]);
    return this.place(
      sortedBy(homeless, (client) => -this.ease[client]),
      false,
      force,
    );
  }

  private place(homeless: number[], mayOpen: boolean, force: number): boolean {
    let forceLeft = force;
    for (let client = homeless.pop(); client !== undefined; client = homeless.pop()) {
      if (this.fit(client) || (mayOpen && this.open(client))) continue;
      if (this.chainsHelp && !this.work.exhausted && this.chain(client)) continue;
      if (forceLeft-- === 0 || (!mayOpen && this.work.exhausted)) return false;
      this.weights[client]++;
      const evicted = this.force(client, mayOpen);
      if (!evicted) return false;
      for (const other of evicted) homeless.push(other);
      if (!this.layout.binOf[client]) homeless.push(client);
    }
    return true;
  }

  private fit(client: number): boolean {
    this.work.spend(WORK_OF_A_TRIAL * this.layout.fit(client));
    return this.layout.binOf[client] !== undefined;
  }

  /** The client's links that a new beam could serve, the most tolerant first. */
  private choices(client: number): number[] {
    const { tolerance, distance } = this.layout.part.links;
    return [...linksOf(this.layout.part, client)]
      .filter((link) => tolerance[link] > 0)
      .sort((a, b) => tolerance[b] - tolerance[a] || distance[a] - distance[b]);
  }

  private open(client: number): boolean {
    const { layout } = this;
    return this.choices(client).some((link) => layout.put(emptyBin(layout.part.links.mast[link]), link));
  }

  /** A breadth-first search for full bins that each pass one client on, the last to a bin with room. */
  private chain(client: number): boolean {
    const { layout } = this;
    const { firstOf, byClient, links, demands } = layout.part;
    const moves: Move[] = [];
    const seen = new Set<Bin>();
    const lastMoveOf = (mover: number, before: Move | undefined): Move | undefined => {
      for (let index = firstOf[mover]; index < firstOf[mover + 1]; index++) {
        const link = byClient[index];
        const bins = layout.atMast[links.mast[link]];
        this.work.spend(WORK_OF_A_TRIAL * bins.length);
        for (const bin of bins) {
          if (!layout.admits(bin, link, Infinity) || seen.has(bin)) continue;
          if (layout.admits(bin, link)) return { link, bin, before };
          seen.add(bin);
          moves.push({ link, bin, before });
        }
      }
      return undefined;
    };
    let last = lastMoveOf(client, undefined);
    for (let next = 0; !last && next < Math.min(moves.length, MOST_BINS_IN_A_CHAIN_SEARCH); next++) {
      const move = moves[next];
      for (const leaving of move.bin.links) {
        const mover = links.client[leaving];
        if (layout.admits(move.bin, move.link, demands[mover])) last = lastMoveOf(mover, move);
        if (last) break;
      }
    }
    return last !== undefined && this.makeMoves(last);
  }

  /** Two arcs that grow on one mast may together break its limit. Then the chain's head stays homeless. */
  private makeMoves(last: Move): boolean {
    const { layout } = this;
    for (let move: Move | undefined = last; move; move = move.before) {
      const { link, bin, before } = move;
      if (!layout.admits(bin, link)) return false;
      const { client } = layout.part.links;
      if (before) layout.thin(before.bin, (other) => client[other] !== client[link]);
      layout.put(bin, link);
      this.work.spend(20 * bin.links.length);
    }
    return true;
  }

  /** Returns the clients that it evicts, or nothing if there is no bin to force. */
  private force(client: number, mayOpen: boolean): number[] | undefined {
    const { layout, weights, random } = this;
    const choices = mayOpen ? this.choices(client) : [];
    const link = choices[random.below(choices.length)];
    const eviction =
      choices.length > 0 && random.below(4) > 0
        ? { link, bin: emptyBin(layout.part.links.mast[link]), leaving: new Set<number>() }
        : cheapestEviction(layout, client, weights, random, this.work);
    if (!eviction) return choices.length > 0 ? [] : undefined;
    const evicted = layout.thin(eviction.bin, (other) => !eviction.leaving.has(other));
    return evicted.concat(clearWay(layout, eviction.bin, eviction.link, weights));
  }
}
