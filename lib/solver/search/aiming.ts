/** Finds the beam through one client, the *pivot*, that gains the most weight. Only clients who need a seat count, and they are few. */
import { firstTurn } from "../core/angles.ts";
import type { Beam } from "../core/beam.ts";
import { type LinkSet, rangesNear } from "../core/link-set.ts";
import { type Aim, type Mast, type Model, NEARLY_FREE, newAim, serves, widthOf } from "../core/problem.ts";
import type { Random } from "../core/random.ts";
import { Stabbing } from "../core/stabbing.ts";
import { bindsBeams, roomAt } from "../limits/limits.ts";
import type { Sector } from "../limits/widths.ts";
import type { State } from "./state.ts";

const ANYWHERE: Sector = { start: -Infinity, end: Infinity };

/** The work after which it takes the best beam that it has, and tries no further masts. */
const PATIENCE = 4000;
/** On a mast with fewer links, it is quicker to list all that are wanted than to look up those near the pivot. */
const FEW_LINKS = 512;
/** How many widths of a free beam it tries. */
const MOST_WIDTHS = 24;
/** Seated clients who might lose their seat count by this share. Of those whose other beams are full, it looks at `SAMPLED`. */
const AT_RISK = 0.5;
const SAMPLED = 4;
/** A beam is full for this purpose from this share of its capacity. */
const FULL = 0.9;
/** A mast that the covering programme builds less of than `below` seems up to `most` times dearer. */
const SHUNNING = { below: 0.25, most: 20 };
/** What it adds to a beam's score that it is of today, and at most that it leaves money over. */
const BONUS = { today: 0.05, thrift: 0.5 };

export interface Wish {
  pivot: number;
  /** A beam that it is to replace, whose clients count too. */
  old?: Beam;
  /** The least gain that is of any use. */
  bar?: number;
  /** What it may cost, with its mast. With no such limit it gains the most for its cost. */
  money: number;
  /** Whether it may be a beam that is not of today. */
  mayBeNew: boolean;
}

export class Aimer {
  private readonly state: State;
  private readonly random: Random;
  private readonly favour: number[];
  private readonly stabbing = new Stabbing();
  /** One mast's links near the pivot whose clients need a seat, and their weights. */
  private readonly near: { links: Int32Array; values: Float64Array; count: number };
  private score = 0;
  private ties = 0;
  private bar = 0;
  /** For a seated client who counts, the share of its weight. */
  private readonly shares: Float64Array;
  private best = { mast: 0, model: 0, from: 0, to: 0, half: 0, today: -1 };

  /** `favour` has how much of each mast the covering programme builds. */
  constructor(state: State, random: Random, favour: number[]) {
    const most = state.problem.masts.reduce((size, { clients }) => Math.max(size, clients.length), 0);
    this.state = state;
    this.random = random;
    this.favour = favour;
    this.shares = new Float64Array(state.weights.length);
    this.near = { links: new Int32Array(most), values: new Float64Array(most), count: 0 };
  }

  /** It points at random within the play that the clients it gains leave it. */
  through(wish: Wish): Aim | undefined {
    const { state, random } = this;
    const { firstOf, linkMasts, linkNumbers } = state.problem;
    const { pivot, old } = wish;
    const wanted = state.outLinks();
    const lent = this.lend(pivot, old);
    for (const client of lent) wanted.set(client, true);
    this.score = 0;
    this.bar = wish.bar ?? 0;
    const [first, size] = [firstOf[pivot], firstOf[pivot + 1] - firstOf[pivot]];
    const spent = state.work;
    for (let turn = 0, place = random.below(size); turn < size; turn++, place = (place + 1) % size) {
      this.tryMast(wish, linkMasts[first + place], linkNumbers[first + place], wanted);
      if (this.score > 0 && state.work - spent > PATIENCE) break;
    }
    for (const client of lent) wanted.set(client, false);
    return this.score > 0 ? this.chosen() : undefined;
  }

  /**
   * The seated clients who count. One of the old beam does in full if no other covers it. Of those whose other beams are
   * full, a few stand for all.
   */
  private lend(pivot: number, old: Beam | undefined): number[] {
    const { shares, state, random } = this;
    const { weights, beamsOver, solution } = state;
    const lent: number[] = [];
    const shared: number[] = [];
    const isRefuge = (beam: Beam): boolean =>
      beam !== old && beam.load < FULL * beam.model.capacity && beam.mast.limits.arcs === Infinity;
    for (const link of old?.links ?? []) {
      const client = (old as Beam).mast.clients[link];
      const beams = beamsOver[client];
      shares[client] = weights[client];
      if (beams.length === 1) lent.push(client);
      else if (!beams.some(isRefuge)) shared.push(client);
      state.work += 3 + beams.length;
    }
    const stride = Math.ceil(shared.length / SAMPLED);
    for (let place = stride > 0 ? random.below(stride) : 0; place < shared.length; place += stride) {
      shares[shared[place]] *= AT_RISK * stride;
      lent.push(shared[place]);
    }
    if (solution.beamOf[pivot] && !lent.includes(pivot)) {
      shares[pivot] = AT_RISK * weights[pivot];
      lent.push(pivot);
    }
    return lent;
  }

  private tryMast(wish: Wish, index: number, link: number, wanted: LinkSet): void {
    const { state, random } = this;
    const { old, money } = wish;
    const mast = state.problem.masts[index];
    const beams = state.solution.atMast[index];
    const opening = beams.length > (old?.aim.mast === index ? 1 : 0) ? 0 : mast.cost;
    if (opening > money) return;
    const shunning =
      opening > 0 ? 1 + SHUNNING.most * Math.max(0, 1 - this.favour[index] / SHUNNING.below) : 1;
    // Later beams may share a mast's cost, so a first one bears a random part of it.
    const borne = opening > 0 ? opening * shunning * (0.3 + 0.7 * random.uniform()) : 0;
    const worthOf = ({ cost }: Model): number => {
      if (cost + opening > money) return 0;
      if (money === Infinity) return 1 / (cost + borne || NEARLY_FREE);
      return (1 + BONUS.thrift * (1 - (cost + opening) / (money || 1))) / shunning;
    };
    const bearing = Number.isNaN(mast.bearings[link]) ? 360 * random.uniform() : mast.bearings[link];
    const total = this.gather(index, mast, link, bearing, wanted);
    if (total < this.bar) return;
    const others = bindsBeams(mast.limits)
      ? beams.flatMap((beam) => (beam === old ? [] : beam.aim))
      : undefined;
    const room = others ? roomAt(mast.limits, others, bearing) : ANYWHERE;
    state.work += others ? 100 + 40 * others.length : 0;

    for (const aim of mast.today) {
      const worth = worthOf(mast.models[aim.model]) * (1 + BONUS.today);
      if (aim.isInstalled || total * worth < this.score || !serves(mast, aim, link)) continue;
      if (!state.solution.standing(aim)) this.tryToday(mast, aim, worth);
    }
    for (const model of wish.mayBeNew ? mast.offered : []) {
      const worth = worthOf(mast.models[model]);
      const { after, margin } = mast.models[model];
      if (worth === 0 || after[link] < 0 || total * worth < this.score) continue;
      if (margin === undefined) this.tryModel(index, model, link, bearing, room, 0, worth);
      else
        for (const half of this.halvesFor(mast.models[model], link, room))
          this.tryModel(index, model, link, bearing, room, half, worth);
    }
  }

  /** Lists the wanted links that could share a beam with the pivot, and returns their weight. */
  private gather(index: number, mast: Mast, link: number, bearing: number, wanted: LinkSet): number {
    const { near } = this;
    const {
      weights,
      solution: { beamOf },
    } = this.state;
    let spread = 0;
    for (const { before, after, widest, margin } of mast.models) {
      if (after[link] >= 0)
        spread = Math.max(
          spread,
          Math.max(before[link], after[link]) + (margin === undefined ? widest : after[link]),
        );
    }
    near.count = 0;
    if (mast.clients.length < FEW_LINKS)
      near.count = wanted.collect(index, 0, mast.clients.length, near.links);
    else {
      const ranges = rangesNear(mast, bearing, spread);
      for (let range = 0; range < ranges.length; range += 2)
        near.count = wanted.collect(index, ranges[range], ranges[range + 1], near.links, near.count);
    }
    let total = 0;
    for (let place = 0; place < near.count; place++) {
      const client = mast.clients[near.links[place]];
      near.values[place] = beamOf[client] ? this.shares[client] : weights[client];
      total += near.values[place];
    }
    this.state.work += 30 + 4 * near.count;
    return total;
  }

  /** A free beam is as wide as one of its links allows, or as there is room for. */
  private halvesFor({ after, margin = 0 }: Model, pivot: number, room: Sector): number[] {
    const { links, count } = this.near;
    const widest = Math.min(
      after[pivot],
      room.end - room.start >= 360 ? 360 : (room.end - room.start) / 2 - margin,
    );
    const halves = [widest];
    for (let turn = 0; turn < Math.min(count, MOST_WIDTHS); turn++) {
      const half = after[links[count > MOST_WIDTHS ? this.random.below(count) : turn]];
      if (half >= 0 && half < widest && !halves.includes(half)) halves.push(half);
    }
    return widest < 0 ? [] : halves;
  }

  private tryModel(
    index: number,
    model: number,
    link: number,
    bearing: number,
    room: Sector,
    half: number,
    worth: number,
  ): void {
    const { stabbing, near } = this;
    const mast = this.state.problem.masts[index];
    const own = mast.models[model];
    const width = widthOf(own, half);
    const [before, after] = own.margin === undefined ? [own.before[link], own.after[link]] : [half, half];
    const low = Math.max(bearing - Math.min(before, 180), room.start + width / 2);
    const high = Math.min(bearing + Math.min(after, 180), room.end - width / 2);
    if (low > high + 1e-8) return;
    stabbing.start(mast, own, near, { low: Math.min(low, high), high, half, least: half, slack: 0 });
    this.state.work += 20 + 2 * near.count + 8 * stabbing.size;
    while (stabbing.next()) {
      const { value, load, from, to } = stabbing;
      if (this.wins(load > own.capacity ? (value * own.capacity) / load : value, worth))
        this.best = { mast: index, model, from, to, half, today: -1 };
    }
  }

  private tryToday(mast: Mast, aim: Aim, worth: number): void {
    const { links, values, count } = this.near;
    const { loads, capacity } = mast.models[aim.model];
    let [value, load] = [0, 0];
    for (let place = 0; place < count; place++) {
      if (!serves(mast, aim, links[place])) continue;
      value += values[place];
      load += loads[links[place]];
    }
    this.state.work += 10 + 4 * count;
    if (this.wins(load > capacity ? (value * capacity) / load : value, worth))
      this.best = { ...this.best, mast: aim.mast, today: aim.today };
  }

  /** Each of several that tie has the same chance. */
  private wins(gain: number, worth: number): boolean {
    const score = gain * worth;
    if (gain < this.bar) return false;
    if (score < this.score * (1 - 1e-9) || !(score > 0)) return false;
    this.ties = score > this.score * (1 + 1e-9) ? 1 : this.ties + 1;
    if (this.ties > 1 && this.random.below(this.ties) > 0) return false;
    this.score = score;
    return true;
  }

  /** Where beams compete for room, one at an end of its play, or cut down to its clients, leaves the most to the next. */
  private chosen(): Aim {
    const { masts } = this.state.problem;
    const { mast, model, from, to, half, today } = this.best;
    if (today >= 0) return masts[mast].today[today];
    const inset = Math.min(1e-11, (to - from) / 2);
    const play = to - from - 2 * inset;
    const way = bindsBeams(masts[mast].limits) ? this.random.below(4) : 3;
    if (way === 2 && masts[mast].models[model].margin !== undefined && half < 180)
      return newAim(masts, mast, model, firstTurn((from + to) / 2), Math.max(0, half - play / 2));
    return newAim(
      masts,
      mast,
      model,
      firstTurn(from + inset + play * (way < 2 ? way : this.random.uniform())),
      half,
    );
  }
}
