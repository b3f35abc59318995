/**
 * What a set of windows covers. Few clients are hard, so only the *active* ones are followed move by move, each
 * with a weight. The others are looked at when all of those are covered, and some that were missed become active.
 */
import { easeOf, type Part } from "./part.ts";
import { hardestOf, Roster, type Window } from "./windows.ts";

const ACTIVATED_AT_A_MAST = 2;

/** A window while it is in the cover. */
export interface Placed {
  readonly window: Window;
  /** Its place in `losses`. */
  readonly slot: number;
  /** The active clients that it covers. */
  readonly members: number[];
  /** Whether the counts for all clients include it. */
  counted: boolean;
}

export class Coverage {
  readonly placed: Placed[] = [];
  readonly atMast: Placed[][];
  /** By slot, the weight that one window alone covers. */
  readonly losses: Float64Array;
  readonly weights: Float64Array;
  readonly active: Roster;
  /** The active clients that no window covers. */
  readonly open: number[] = [];
  /** Their links. Each mast's start where its own links do, and stop at its place in `openEnds`. */
  readonly openLinks: Int32Array;
  readonly openEnds: Int32Array;
  private readonly part: Part;
  private readonly ease: Float64Array;
  private readonly placeOfClient: Int32Array;
  private readonly placeOfLink: Int32Array;
  /** How many windows cover an active client, and their slots xor-ed, which names the window when it is alone. */
  private readonly depths: Int32Array;
  private readonly owners: Int32Array;
  private readonly freeSlots: number[] = [];
  private readonly everyone: Roster;
  /** How many counted windows cover each client, and one more if it needs none. */
  private readonly counts: Int32Array;
  /** Counted windows that have since been dropped. */
  private dropped: Window[] = [];
  private missed: number[];
  private ownWork = 0;

  constructor(part: Part, isWanted: Uint8Array) {
    const size = part.clients.length;
    this.part = part;
    this.ease = easeOf(part);
    this.atMast = part.masts.map(() => []);
    this.losses = new Float64Array(size + part.masts.reduce((sum, { fixed }) => sum + fixed.length, 2));
    this.weights = new Float64Array(size);
    this.active = new Roster(part, false);
    this.everyone = new Roster(part, true);
    this.openLinks = new Int32Array(part.byClient.length);
    this.openEnds = Int32Array.from(part.masts, ({ first }) => first);
    this.placeOfClient = new Int32Array(size);
    this.placeOfLink = new Int32Array(part.byClient.length);
    this.depths = new Int32Array(size);
    this.owners = new Int32Array(size);
    this.counts = Int32Array.from(isWanted, (wanted) => 1 - wanted);
    this.missed = [...isWanted.keys()].filter((client) => isWanted[client]);
  }

  /** The work done since this was last asked. */
  takeWork(): number {
    const work = this.ownWork + this.active.work + this.everyone.work;
    this.ownWork = this.active.work = this.everyone.work = 0;
    return work;
  }

  add(window: Window): Placed {
    const { depths, owners, losses, weights } = this;
    const slot = this.freeSlots.pop() ?? this.placed.length;
    const placed = { window, slot, members: this.active.within(window), counted: false };
    let loss = 0;
    for (const client of placed.members) {
      const depth = depths[client]++;
      if (depth === 0) {
        loss += weights[client];
        this.close(client);
      } else if (depth === 1) losses[owners[client]] -= weights[client];
      owners[client] ^= slot;
    }
    losses[slot] = loss;
    this.placed.push(placed);
    this.atMast[window.mast].push(placed);
    this.ownWork += 2 * placed.members.length;
    return placed;
  }

  drop(placed: Placed): void {
    const { depths, owners, losses, weights } = this;
    const { window, slot, members } = placed;
    for (const client of members) {
      const depth = --depths[client];
      owners[client] ^= slot;
      if (depth === 0) this.reopen(client);
      else if (depth === 1) losses[owners[client]] += weights[client];
    }
    for (const list of [this.placed, this.atMast[window.mast]]) list.splice(list.indexOf(placed), 1);
    this.freeSlots.push(slot);
    if (placed.counted) this.dropped.push(window);
  }

  /** Whether everyone is covered. If not, some active client is open afterwards. */
  isWhole(): boolean {
    if (this.open.length > 0) return false;
    const { counts, everyone, ease } = this;
    for (const placed of this.placed) {
      if (!placed.counted) for (const client of everyone.within(placed.window)) counts[client]++;
      placed.counted = true;
    }
    const missed = this.missed.filter((client) => counts[client] === 0);
    for (const window of this.dropped) {
      for (const client of everyone.within(window)) if (--counts[client] === 0) missed.push(client);
    }
    this.ownWork += this.placed.length + this.missed.length + 30 * missed.length;
    this.dropped = [];
    this.missed = missed;
    for (const client of hardestOf(this.part, missed, (client) => -ease[client], ACTIVATED_AT_A_MAST)) {
      this.active.add(client);
      this.weights[client] = 1;
      this.reopen(client);
    }
    return missed.length === 0;
  }

  private reopen(client: number): void {
    const { firstOf, byClient, links } = this.part;
    this.placeOfClient[client] = this.open.push(client) - 1;
    for (let index = firstOf[client]; index < firstOf[client + 1]; index++) {
      const link = byClient[index];
      const place = this.openEnds[links.mast[link]]++;
      this.openLinks[place] = link;
      this.placeOfLink[link] = place;
    }
    this.ownWork += 4 * (firstOf[client + 1] - firstOf[client]);
  }

  private close(client: number): void {
    const { firstOf, byClient, links } = this.part;
    const last = this.open.pop() as number;
    if (last !== client) {
      this.open[this.placeOfClient[client]] = last;
      this.placeOfClient[last] = this.placeOfClient[client];
    }
    for (let index = firstOf[client]; index < firstOf[client + 1]; index++) {
      const link = byClient[index];
      const moved = this.openLinks[--this.openEnds[links.mast[link]]];
      this.openLinks[this.placeOfLink[link]] = moved;
      this.placeOfLink[moved] = this.placeOfLink[link];
    }
  }
}
