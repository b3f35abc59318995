/**
 * What a set of windows covers. Few clients are hard, so only the *active* ones are followed move by move, each
 * with a weight. The others are looked at when all of those are covered, and some that were missed become active.
 */
import type { Part } from "../part.ts";
import { hardestOf, Roster, type Window } from "./windows.ts";

export class Coverage {
  /** The windows, and by the same numbers their starts and widths and the weight that each alone covers. */
  readonly windows: Window[] = [];
  readonly starts: Float64Array;
  readonly widths: Float64Array;
  readonly losses: Float64Array;
  readonly atMast: number[][];
  /** Of the windows and their masts. */
  cost = 0;
  readonly weights: Float64Array;
  readonly active: Roster;
  /** The active clients that no window covers. */
  readonly open: number[] = [];
  /** Their links. Each mast's start where its own links do, and stop at its place in `openEnds`. */
  readonly openLinks: Int32Array;
  readonly openEnds: Int32Array;
  private readonly part: Part;
  private readonly placeOfClient: Int32Array;
  private readonly placeOfLink: Int32Array;
  /** How many windows cover an active client, and their numbers xor-ed, which names the window when it is alone. */
  private readonly depths: Int32Array;
  private readonly owners: Int32Array;
  /** The active clients that each window covers. */
  private readonly members: number[][] = [];
  /** Whether `counts` includes each window. */
  private readonly isCounted: Uint8Array;
  private readonly everyone: Roster;
  /** How many counted windows cover each client, and one more if it needs none. */
  private readonly counts: Int32Array;
  /** Counted windows that have since been dropped. */
  private dropped: Window[] = [];
  private missed: number[];
  private ownWork = 0;

  /** It has room for the `windows` that it starts with, and one more for each client and each fixed beam. */
  constructor(part: Part, isWanted: Uint8Array, windows: number) {
    const size = part.clients.length;
    this.part = part;
    this.atMast = part.masts.map(() => []);
    const most = size + part.masts.reduce((sum, { fixed }) => sum + fixed.length, 2 + windows);
    this.starts = new Float64Array(most);
    this.widths = new Float64Array(most);
    this.losses = new Float64Array(most);
    this.isCounted = new Uint8Array(most);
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

  /** What a first window on the mast would cost beside its own price. */
  rentAt(mast: number): number {
    return this.atMast[mast].length > 0 ? 0 : this.part.masts[mast].cost;
  }

  /** It takes the highest number. */
  add(window: Window): void {
    const { depths, owners, losses, weights } = this;
    const slot = this.windows.push(window) - 1;
    const members = this.active.within(window);
    let loss = 0;
    for (const client of members) {
      const depth = depths[client]++;
      if (depth === 0) {
        loss += weights[client];
        this.close(client);
      } else if (depth === 1) losses[owners[client]] -= weights[client];
      owners[client] ^= slot;
    }
    losses[slot] = loss;
    this.starts[slot] = window.start;
    this.widths[slot] = window.width;
    this.isCounted[slot] = 0;
    this.members.push(members);
    this.cost += window.cost + this.rentAt(window.mast);
    this.atMast[window.mast].push(slot);
    this.ownWork += 30 + 3 * members.length;
  }

  /** The window with the highest number takes its place. */
  drop(slot: number): Window {
    const { depths, owners, losses, weights, windows, members } = this;
    const window = windows[slot];
    for (const client of members[slot]) {
      const depth = --depths[client];
      owners[client] ^= slot;
      if (depth === 0) this.reopen(client);
      else if (depth === 1) losses[owners[client]] += weights[client];
    }
    if (this.isCounted[slot]) this.dropped.push(window);
    removeAt(this.atMast[window.mast], this.atMast[window.mast].indexOf(slot));
    this.cost -= window.cost + this.rentAt(window.mast);
    const last = windows.length - 1;
    if (slot < last) {
      const beside = this.atMast[windows[last].mast];
      beside[beside.indexOf(last)] = slot;
      for (const client of members[last]) owners[client] ^= last ^ slot;
      this.starts[slot] = this.starts[last];
      this.widths[slot] = this.widths[last];
      this.isCounted[slot] = this.isCounted[last];
      losses[slot] = losses[last];
    }
    removeAt(windows, slot);
    removeAt(members, slot);
    return window;
  }

  /** Whether everyone is covered. If not, some active client is open afterwards. */
  isWhole(): boolean {
    if (this.open.length > 0) return false;
    const { counts, everyone } = this;
    const { ease } = this.part;
    for (let slot = 0; slot < this.windows.length; slot++) {
      if (!this.isCounted[slot]) for (const client of everyone.within(this.windows[slot])) counts[client]++;
      this.isCounted[slot] = 1;
    }
    const missed = this.missed.filter((client) => counts[client] === 0);
    for (const window of this.dropped) {
      for (const client of everyone.within(window)) if (--counts[client] === 0) missed.push(client);
    }
    this.ownWork += this.windows.length + this.missed.length + 30 * missed.length;
    this.dropped = [];
    this.missed = missed;
    for (const client of hardestOf(this.part, missed, (client) => -ease[client], 1)) {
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

/** The last takes its place. */
function removeAt<Item>(items: Item[], place: number): void {
  items[place] = items[items.length - 1];
  items.pop();
}
