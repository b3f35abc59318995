/** Beams, and who is on each. It may leave clients out. Whoever changes it asks the limits first, so it keeps them all. */
import { admitsBeam, admitsLink } from "../limits/limits.ts";
import { Beam } from "./beam.ts";
import { type Aim, type AimedGroup, installedOn, type Problem, serves } from "./problem.ts";

/** A beam, and its link to some client. */
export interface Seat {
  beam: Beam;
  link: number;
}

export class Solution {
  readonly problem: Problem;
  readonly beams: Beam[] = [];
  readonly atMast: Beam[][];
  readonly beamOf: (Beam | undefined)[];
  /** Of its beams and their masts. */
  cost = 0;
  /** How many of its beams are not of today. */
  newBeams = 0;
  /** How many clients it leaves out, and their worth. */
  out: number;
  lost: number;
  /** Each seated client's place in its beam's `links`. */
  private readonly places: Int32Array;

  /** It starts with the installed antennas, and nobody on them. */
  constructor(problem: Problem) {
    const { masts, worths } = problem;
    this.problem = problem;
    this.atMast = masts.map(() => []);
    this.beamOf = new Array<Beam | undefined>(worths.length).fill(undefined);
    this.places = new Int32Array(worths.length);
    this.out = worths.length;
    this.lost = worths.reduce((sum, worth) => sum + worth, 0);
    for (const mast of masts) for (const aim of installedOn(mast)) this.open(new Beam(mast, aim));
  }

  /** What a first beam on the mast would cost beside its own price. */
  openingCost(mast: number): number {
    return this.atMast[mast].length > 0 ? 0 : this.problem.masts[mast].cost;
  }

  /** The beam of today that this aim is, if it stands. */
  standing({ mast, today }: Aim): Beam | undefined {
    return today < 0 ? undefined : this.atMast[mast].find(({ aim }) => aim.today === today);
  }

  admitsBeam(aim: Aim): boolean {
    return !this.standing(aim) && admitsBeam(this.problem.masts[aim.mast], this.atMast[aim.mast], aim);
  }

  /** For a link that the beam serves. */
  admitsLink(beam: Beam, link: number): boolean {
    return admitsLink(this.atMast[beam.aim.mast], beam, link);
  }

  open(beam: Beam): Beam {
    const { mast, today } = beam.aim;
    this.cost += beam.model.cost + this.openingCost(mast);
    if (today < 0) this.newBeams++;
    beam.place = this.beams.push(beam) - 1;
    this.atMast[mast].push(beam);
    return beam;
  }

  /** Its clients are left out. Returns them. */
  close(beam: Beam): number[] {
    const { beams } = this;
    const { mast, today } = beam.aim;
    const clients = clientsOn(beam);
    for (const client of clients) this.unseat(client);
    removeAt(this.atMast[mast], this.atMast[mast].indexOf(beam));
    beams[beams.length - 1].place = beam.place;
    removeAt(beams, beam.place);
    beam.place = -1;
    this.cost -= beam.model.cost + this.openingCost(mast);
    if (today < 0) this.newBeams--;
    return clients;
  }

  /** Of a seated client. */
  linkOf(client: number): number {
    return (this.beamOf[client] as Beam).links[this.places[client]];
  }

  /** The link's client leaves the beam that it had. */
  seat(beam: Beam, link: number): void {
    const client = beam.mast.clients[link];
    this.unseat(client);
    this.beamOf[client] = beam;
    this.places[client] = beam.add(link);
    this.out--;
    this.lost -= this.problem.worths[client];
  }

  unseat(client: number): void {
    const beam = this.beamOf[client];
    if (!beam) return;
    this.places[beam.mast.clients[beam.links[beam.links.length - 1]]] = this.places[client];
    beam.removeAt(this.places[client]);
    this.beamOf[client] = undefined;
    this.out++;
    this.lost += this.problem.worths[client];
  }

  /** The shortest link on which some wanted beam, other than its own, could take the client as things stand. */
  seatFor(client: number, isWanted?: (beam: Beam) => boolean): Seat | undefined {
    const { masts, firstOf, linkMasts, linkNumbers } = this.problem;
    let best: Seat | undefined;
    let shortest = Infinity;
    for (let place = firstOf[client]; place < firstOf[client + 1]; place++) {
      const [beams, link] = [this.atMast[linkMasts[place]], linkNumbers[place]];
      if (beams.length === 0) continue;
      const mast = masts[linkMasts[place]];
      if (mast.distances[link] >= shortest) continue;
      for (const beam of beams) {
        if (beam === this.beamOf[client] || !serves(mast, beam.aim, link)) continue;
        if (isWanted?.(beam) === false || !this.admitsLink(beam, link)) continue;
        best = { beam, link };
        shortest = mast.distances[link];
        break;
      }
    }
    return best;
  }

  /** Moves the client to that seat, and says whether there is one. */
  reseat(client: number, isWanted?: (beam: Beam) => boolean): boolean {
    const seat = this.seatFor(client, isWanted);
    if (seat) this.seat(seat.beam, seat.link);
    return seat !== undefined;
  }

  outClients(): number[] {
    const clients: number[] = [];
    for (let client = 0; clients.length < this.out; client++) if (!this.beamOf[client]) clients.push(client);
    return clients;
  }

  groups(beams = this.beams): AimedGroup[] {
    return beams.map((beam) => ({
      mast: beam.aim.mast,
      clients: clientsOn(beam),
      arc: beam.arc,
      aim: beam.aim,
    }));
  }
}

export function clientsOn({ links, mast }: Beam): number[] {
  return links.map((link) => mast.clients[link]);
}

/** The last item takes its place. */
export function removeAt<Item>(items: Item[], place: number): void {
  items[place] = items[items.length - 1];
  items.pop();
}
