/**
 * A solution as the local search holds it: with a weight for each client, the beams that cover each, and a journal by
 * which a move is undone. Only *followed* clients count. Where a beam takes all whom it covers, most need not be.
 */
import { Beam } from "../core/beam.ts";
import { LinkSet } from "../core/link-set.ts";
import { type Aim, type Problem, serves } from "../core/problem.ts";
import { removeAt, type Solution } from "../core/solution.ts";

const [OPENED, CLOSED] = [-1, -2];

export class State {
  readonly problem: Problem;
  readonly solution: Solution;
  readonly weights: Float64Array;
  readonly followed: LinkSet;
  /** For each followed client, the beams that cover it, and their links to it. */
  readonly beamsOver: Beam[][];
  readonly linksOver: number[][];
  /** The followed clients who have no seat, and their weight. */
  readonly out: number[] = [];
  outWeight = 0;
  /** Steps taken, for the caller to count and reset. */
  work = 0;
  private readonly placesOut: Int32Array;
  /** `out` as a set of links, and the clients for whom it may be out of date. */
  private readonly waiting: LinkSet;
  private readonly stale: number[] = [];
  /** Each entry is a beam that was opened or closed, or a client with the seat that it had. */
  private readonly journal = {
    clients: [] as number[],
    beams: [] as (Beam | undefined)[],
    links: [] as number[],
  };

  /** It takes the solution over, and follows nobody. */
  constructor(solution: Solution, weights: Float64Array) {
    const { problem } = solution;
    this.problem = problem;
    this.solution = solution;
    this.weights = weights;
    this.followed = new LinkSet(problem);
    this.waiting = new LinkSet(problem);
    this.beamsOver = new Array(weights.length);
    this.linksOver = new Array(weights.length);
    this.placesOut = new Int32Array(weights.length);
  }

  /** The journal must be empty. */
  follow(client: number): void {
    const { masts, firstOf, linkMasts, linkNumbers } = this.problem;
    this.followed.set(client, true);
    this.beamsOver[client] = [];
    this.linksOver[client] = [];
    for (let place = firstOf[client]; place < firstOf[client + 1]; place++) {
      const [mast, link] = [linkMasts[place], linkNumbers[place]];
      for (const beam of this.solution.atMast[mast]) {
        if (!serves(masts[mast], beam.aim, link)) continue;
        beam.covers.push(link);
        this.cover(beam, link);
      }
      this.work += 3 + 3 * this.solution.atMast[mast].length;
    }
    if (!this.solution.beamOf[client]) this.leaveOut(client);
  }

  /** The links of the clients who are out. */
  outLinks(): LinkSet {
    for (const client of this.stale) this.waiting.set(client, !this.solution.beamOf[client]);
    this.stale.length = 0;
    return this.waiting;
  }

  /** To a client who is out. */
  addWeight(client: number, more: number): void {
    this.weights[client] += more;
    this.outWeight += more;
    if (this.beamsOver[client].length === 1) this.beamsOver[client][0].sole += more;
  }

  /** The beam starts with nobody on it. */
  open(aim: Aim, origin?: number): Beam {
    const beam = new Beam(this.problem.masts[aim.mast], aim, origin);
    beam.covers = this.followed.servedBy(aim);
    this.raise(beam);
    this.note(OPENED, beam, 0);
    return beam;
  }

  close(beam: Beam): void {
    const { links, mast } = beam;
    while (links.length > 0) this.move(mast.clients[links[links.length - 1]], undefined, 0);
    this.lower(beam);
    this.note(CLOSED, beam, 0);
  }

  /** To a seat, or with no beam, out. */
  move(client: number, beam: Beam | undefined, link: number): void {
    const former = this.solution.beamOf[client];
    this.note(client, former, former ? this.solution.linkOf(client) : 0);
    this.place(client, beam, link);
  }

  /** The journal's length, to which `undo` can return. */
  get mark(): number {
    return this.journal.clients.length;
  }

  undo(mark = 0): void {
    const { clients, beams, links } = this.journal;
    while (clients.length > mark) {
      const client = clients.pop() as number;
      const beam = beams.pop();
      const link = links.pop() as number;
      if (client === OPENED) this.lower(beam as Beam);
      else if (client === CLOSED) this.raise(beam as Beam);
      else this.place(client, beam, link);
    }
  }

  commit(): void {
    const { clients, beams, links } = this.journal;
    clients.length = beams.length = links.length = 0;
  }

  /** The work done since this was last asked. */
  takeWork(): number {
    const work = this.work + this.followed.work + this.waiting.work;
    this.work = this.followed.work = this.waiting.work = 0;
    return work;
  }

  private note(client: number, beam: Beam | undefined, link: number): void {
    this.journal.clients.push(client);
    this.journal.beams.push(beam);
    this.journal.links.push(link);
  }

  private place(client: number, beam: Beam | undefined, link: number): void {
    const { solution, out, placesOut } = this;
    const wasOut = !solution.beamOf[client];
    this.work += 12;
    if (!beam) {
      solution.unseat(client);
      if (!wasOut) this.leaveOut(client);
      return;
    }
    solution.seat(beam, link);
    if (!wasOut) return;
    placesOut[out[out.length - 1]] = placesOut[client];
    removeAt(out, placesOut[client]);
    this.outWeight = out.length > 0 ? this.outWeight - this.weights[client] : 0;
    this.stale.push(client);
  }

  private leaveOut(client: number): void {
    this.placesOut[client] = this.out.push(client) - 1;
    this.outWeight += this.weights[client];
    this.stale.push(client);
  }

  private raise(beam: Beam): void {
    this.solution.open(beam);
    beam.sole = 0;
    for (const link of beam.covers) this.cover(beam, link);
    this.work += 30 + 5 * beam.covers.length;
  }

  private cover(beam: Beam, link: number): void {
    const client = beam.mast.clients[link];
    const others = this.beamsOver[client];
    if (others.length === 0) beam.sole += this.weights[client];
    else if (others.length === 1) others[0].sole -= this.weights[client];
    others.push(beam);
    this.linksOver[client].push(link);
  }

  private lower(beam: Beam): void {
    this.solution.close(beam);
    for (const link of beam.covers) {
      const client = beam.mast.clients[link];
      const others = this.beamsOver[client];
      const place = others.lastIndexOf(beam);
      removeAt(others, place);
      removeAt(this.linksOver[client], place);
      if (others.length === 1) others[0].sole += this.weights[client];
      this.work += 5 + (others.length >> 2);
    }
  }
}
