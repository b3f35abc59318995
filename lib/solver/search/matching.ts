/** Seats clients on the beams as they stand: directly, by an augmenting path, or in the place of lighter clients. */
import type { Beam } from "../core/beam.ts";
import type { Random } from "../core/random.ts";
import { keepsArcs } from "../limits/arcs.ts";
import { hasRoom } from "../limits/capacity.ts";
import type { State } from "./state.ts";

/** The most full beams that a search for a chain goes through. Longer chains are rare, and the moves find them in steps. */
const MOST_REACHED = 12;
/** A client may turn out one that is heavier by up to this share, so that equals take turns. */
const TIE = 0.01;

export class Matching {
  private readonly state: State;
  private readonly random: Random;
  /** The breadth-first search: each full beam that it has reached, the link by which, and the place of the beam before. */
  private readonly beams: Beam[] = [];
  private readonly links: number[] = [];
  private readonly parents: number[] = [];
  private size = 0;
  private stamp = 0;
  /** The lightest client that the last search could turn out, and the place of its beam. */
  private lightest = -1;
  private lightestAt = 0;

  constructor(state: State, random: Random) {
    this.state = state;
    this.random = random;
  }

  /** Seats whom it can of these clients. It gives up once those who are left out weigh over `most`. */
  seatAll(clients: number[], most = Infinity): void {
    const { beamsOver, weights, solution } = this.state;
    const rest = clients.filter((client) => !solution.beamOf[client] && beamsOver[client].length > 0);
    this.state.work += 3 * clients.length;
    // Those with no choice go first.
    const waiting = rest
      .filter((client) => beamsOver[client].length > 1 || !this.seatDirectly(client))
      .filter((client) => !solution.beamOf[client] && !this.seatDirectly(client));
    let lost = waiting.reduce((sum, client) => sum - weights[client], this.state.outWeight);
    // The beams that a search has failed on stay marked, until a lighter load may find room there.
    let stuck = Infinity;
    for (const client of waiting) {
      if (lost > most) return;
      const load = beamsOver[client][0].model.loads[this.state.linksOver[client][0]];
      const before = this.state.outWeight - weights[client];
      if (solution.beamOf[client] || this.augment(client, load >= stuck)) stuck = Infinity;
      else {
        this.displace(client);
        stuck = load;
      }
      lost += this.state.outWeight - before;
    }
  }

  /** On the beam that has the most room. */
  private seatDirectly(client: number): boolean {
    const { state } = this;
    const [beams, links] = [state.beamsOver[client], state.linksOver[client]];
    let best = -1;
    for (let option = 0; option < beams.length; option++) {
      const beam = beams[option];
      if (best >= 0 && !(beam.room > beams[best].room)) continue;
      if (this.admits(beam, links[option])) best = option;
    }
    state.work += 2 * beams.length;
    if (best >= 0) state.move(client, beams[best], links[best]);
    return best >= 0;
  }

  private admits(beam: Beam, link: number): boolean {
    return hasRoom(beam, link) && this.keepsArcs(beam, link);
  }

  private keepsArcs(beam: Beam, link: number): boolean {
    if (beam.mast.limits.arcs === Infinity) return true;
    const beams = this.state.solution.atMast[beam.aim.mast];
    this.state.work += 5 + 2 * beams.length;
    return keepsArcs(beams, beam, link);
  }

  /** Looks for a chain of clients, each of whom makes room for the one before by moving to another beam. */
  private augment(client: number, keepsMarks = false): boolean {
    const { state } = this;
    const { weights } = state;
    if (!keepsMarks) this.stamp++;
    this.size = 0;
    this.lightest = -1;
    let least = weights[client] * (1 + TIE * this.random.uniform());
    if (this.reach(client, -1)) return true;
    for (let at = 0; at < this.size; at++) {
      const beam = this.beams[at];
      const { links, model, mast } = beam;
      const needed = model.loads[this.links[at]] - beam.room;
      state.work += 5 + 3 * links.length;
      for (let turn = 0, place = this.random.below(links.length); turn < links.length; turn++) {
        const link = links[place];
        place = place + 1 < links.length ? place + 1 : 0;
        if (model.loads[link] < needed) continue;
        const member = mast.clients[link];
        if (this.reach(member, at)) return true;
        if (weights[member] >= least) continue;
        [this.lightest, this.lightestAt, least] = [member, at, weights[member]];
      }
    }
    return false;
  }

  /** Tries a client's other beams, and lists those that are full. It is to leave the beam at `from`. */
  private reach(client: number, from: number): boolean {
    const { state } = this;
    const beams = state.beamsOver[client];
    state.work += beams.length;
    for (let option = 0; option < beams.length; option++) {
      const beam = beams[option];
      if (beam.stamp === this.stamp) continue;
      const link = state.linksOver[client][option];
      const isRoomy = hasRoom(beam, link);
      if ((!isRoomy && this.size >= MOST_REACHED) || !this.keepsArcs(beam, link)) continue;
      if (isRoomy && this.shift(client, beam, link, from)) return true;
      beam.stamp = this.stamp;
      if (isRoomy) continue;
      this.beams[this.size] = beam;
      this.links[this.size] = link;
      this.parents[this.size++] = from;
    }
    return false;
  }

  /** Moves a client off the beam at `from`, and each one on the path to it up by one. Arcs that grow together may refuse that. */
  private shift(client: number, to: Beam | undefined, link: number, from: number): boolean {
    const { state, beams, links, parents } = this;
    const { mark } = state;
    state.move(client, to, link);
    for (let at = from; at >= 0; at = parents[at]) {
      if (!this.admits(beams[at], links[at])) {
        state.undo(mark);
        return false;
      }
      state.move(beams[at].mast.clients[links[at]], beams[at], links[at]);
    }
    return true;
  }

  /** After a failed search: turns out the lightest client that it reached, or else several light ones of one beam. */
  private displace(client: number): void {
    const { state, lightest } = this;
    if (lightest >= 0 && this.shift(lightest, undefined, 0, this.lightestAt)) {
      this.seatDirectly(lightest);
      return;
    }
    if (this.size === 0) return;
    const { weights, mark, outWeight } = state;
    const at = this.random.below(this.parents.lastIndexOf(-1, this.size - 1) + 1);
    const [beam, link] = [this.beams[at], this.links[at]];
    const { loads } = beam.model;
    const { clients } = beam.mast;
    const smaller = beam.links.filter((other) => loads[other] > 0 && loads[other] < loads[link]);
    smaller.sort((a, b) => weights[clients[a]] / loads[a] - weights[clients[b]] / loads[b]);
    state.work += 3 * beam.links.length + 10 * smaller.length;
    const evicted: number[] = [];
    for (const other of smaller) {
      if (hasRoom(beam, link)) break;
      state.move(clients[other], undefined, 0);
      evicted.push(clients[other]);
    }
    if (this.admits(beam, link)) {
      state.move(client, beam, link);
      for (const other of evicted) this.augment(other);
    }
    if (state.outWeight > outWeight || !state.solution.beamOf[client]) state.undo(mark);
  }

  /** A client of one of the full beams that the last search reached. */
  blocker(client: number): number {
    if (this.state.beamsOver[client].length === 0 || this.augment(client) || this.size === 0) return client;
    const { links, mast } = this.beams[this.random.below(this.size)];
    return links.length > 0 ? mast.clients[this.random.pick(links)] : client;
  }
}
