import { type Arc, arcWith, firstTurn } from "./angles.ts";
import type { Aim, Mast, Model } from "./problem.ts";

/** An aim in a solution, with the clients who are seated on it. */
export class Beam {
  readonly aim: Aim;
  readonly mast: Mast;
  readonly model: Model;
  /** Its arc never runs through this direction. That is behind it, unless it is a full circle and has no back. */
  origin: number;
  /** The links of its clients, in no order. */
  readonly links: number[] = [];
  load = 0;
  /** Its place in its solution's list, or -1 while it is closed. */
  place = -1;
  /** For the local search: the followed links that it serves, the weight that no other beam covers, and a mark for paths. */
  covers: number[] = [];
  sole = 0;
  stamp = 0;
  /** Null once a client has left one of its ends. */
  private known: Arc | undefined | null = null;

  constructor(mast: Mast, aim: Aim, origin?: number) {
    this.aim = aim;
    this.mast = mast;
    this.model = mast.models[aim.model];
    this.origin = origin !== undefined && aim.width >= 360 ? origin : firstTurn(aim.azimuth + 180);
  }

  get arc(): Arc | undefined {
    if (this.known !== null) return this.known;
    this.known = undefined;
    for (const link of this.links) this.known = arcWith(this.known, this.mast.bearings[link], this.origin);
    return this.known;
  }

  get room(): number {
    return this.model.capacity - this.load;
  }

  /** Returns the link's place in `links`. */
  add(link: number): number {
    this.load += this.model.loads[link];
    if (this.known !== null) this.known = arcWith(this.known, this.mast.bearings[link], this.origin);
    return this.links.push(link) - 1;
  }

  /** The last link takes the place. */
  removeAt(place: number): void {
    const { links, known } = this;
    const link = links[place];
    links[place] = links[links.length - 1];
    links.pop();
    this.load = links.length > 0 ? this.load - this.model.loads[link] : 0;
    if (known?.includes(this.mast.bearings[link])) this.known = null;
  }
}
