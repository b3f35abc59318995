/**
 * Row generation for the search. Where a beam takes all whom it covers, beams that cover the hard clients cover nearly
 * all the rest. So the search follows a client only once it has been missed.
 */
import type { Beam } from "../core/beam.ts";
import { hardnessOf, leastInEachCell } from "../core/hardness.ts";
import { linksServed } from "../core/link-set.ts";
import type { State } from "./state.ts";

export class Following {
  private readonly state: State;
  private readonly hard: number[];
  /** How many of the `counted` beams cover each client, and the clients for whom that may be none. */
  private readonly depths: Int32Array;
  private counted = new Set<Beam>();
  private missed: number[];

  /** It follows the `hard` clients, and adds to them. All others lose their seats. */
  constructor(state: State, hard: number[]) {
    this.state = state;
    this.hard = hard;
    this.missed = [...state.weights.keys()];
    this.depths = new Int32Array(this.missed.length);
    for (const client of this.missed) state.solution.unseat(client);
    for (const client of hard) state.follow(client);
  }

  /** Whether the beams cover everyone. If not, it follows the hardest of those whom they miss. */
  coversAll(): boolean {
    const { state, depths } = this;
    const { problem, solution } = state;
    for (const beam of solution.beams) if (!this.counted.has(beam)) this.count(beam, 1);
    for (const beam of this.counted) if (beam.place < 0) this.count(beam, -1);
    this.counted = new Set(solution.beams);
    this.missed = this.missed.filter((client) => depths[client] === 0);
    const { ease } = hardnessOf(problem);
    for (const client of leastInEachCell(problem, this.missed, (client) => ease[client])) {
      state.follow(client);
      this.hard.push(client);
    }
    state.work += 20 * solution.beams.length + 30 * this.missed.length;
    return this.missed.length === 0;
  }

  private count({ mast, aim }: Beam, change: number): void {
    const links = linksServed(mast, aim);
    for (const link of links) {
      const client = mast.clients[link];
      this.depths[client] += change;
      if (this.depths[client] === 0) this.missed.push(client);
    }
    this.state.work += 30 + 5 * links.length;
  }
}
