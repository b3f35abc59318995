/** Where beams overlap, hands clients from the heavier to the lighter. No beam is turned for it. */

import { separation, wrap } from "../../model/angles.ts";
import { EDGE_SLACK } from "../../model/antenna.ts";
import { polarOf } from "../../model/geodesy.ts";
import type { AntennaSite } from "../../model/instance.ts";
import { marginOf, SAFE_MARGIN } from "../../model/pointing.ts";
import type { Beam } from "../../model/result.ts";
import { sum } from "../../model/sum.ts";
import { holds } from "../../solver/core/angles.ts";
import type { StopRule } from "../../solver/cover/cover.ts";
import { crowdedDirections } from "../../solver/limits/arcs.ts";
import { stopAt } from "../deadlines.ts";
import { arcWithin } from "../group/covered.ts";
import { ownersOf } from "../group/grouping.ts";
import { demandOf } from "../reach.ts";
import type { Aimed, AimedGroup } from "./aim.ts";

/** Passes over the clients that could move end when none does, or when this many have been looked at. */
const MOST_LOOKED_AT = 3_000_000;
/** Pairs of a client and a beam that faces it. Where thousands of beams overlap, the clients after these stay put. */
const MOST_PAIRS = 20_000_000;
const CLIENTS_BETWEEN_STOP_CHECKS = 4096;

/** The clients that have a choice. The beams of the i-th are `beams` from `starts[i]` up to `starts[i + 1]`. */
interface Choices {
  clients: number[];
  starts: number[];
  beams: number[];
}

/** Who may not move, and whether the others may only where no arc grows. */
interface Freedom {
  stays: Uint8Array;
  withinArcs: boolean;
}

export function evenLoads(site: AntennaSite, aimed: Aimed, previous: Beam[], deadline: number): Aimed {
  const shouldStop = stopAt(deadline);
  if (aimed.beams.length < 2 || shouldStop()) return aimed;
  const stays = stayersOn(site, aimed.beams, previous);
  const free = evened(site, aimed.beams, { stays, withinArcs: false }, shouldStop);
  const isCrowded =
    crowdedDirections(
      free.map(({ arc }) => arc),
      site.rules.maxOverlap ?? Infinity,
    ).length > 0;
  return {
    ...aimed,
    beams: isCrowded ? evened(site, aimed.beams, { stays, withinArcs: true }, shouldStop) : free,
  };
}

/** 1 for each client who is on the beam that it had in the previous plan. */
function stayersOn(site: AntennaSite, beams: AimedGroup[], previous: Beam[]): Uint8Array {
  const { ids } = site.clients;
  const stays = new Uint8Array(ids.length);
  if (previous.length === 0) return stays;
  const owners = ownersOf(site, beams);
  for (const { id, clients } of previous)
    for (const client of ids.indicesOf(clients))
      if (beams[owners[client]]?.fixed?.id === id) stays[client] = 1;
  return stays;
}

function evened(
  site: AntennaSite,
  beams: AimedGroup[],
  freedom: Freedom,
  shouldStop: StopRule,
): AimedGroup[] {
  const owners = ownersOf(site, beams);
  const choices = choicesOf(site, beams, owners, freedom, shouldStop);
  const loads = Float64Array.from(beams, ({ load }) => load);
  const sizes = Int32Array.from(beams, ({ clients }) => clients.length);
  const capacities = Float64Array.from(beams, ({ setting }) => setting.capacity);
  // Where all have a capacity, it is their shares of it that are evened.
  const scales = capacities.includes(Infinity) ? capacities.map(() => 1) : capacities;
  const changed = new Uint8Array(beams.length);
  for (
    let looked = 0, moves = 1;
    moves > 0 && looked < MOST_LOOKED_AT && !shouldStop();
    looked += choices.clients.length
  ) {
    moves = 0;
    for (let index = 0; index < choices.clients.length; index++) {
      const client = choices.clients[index];
      const from = owners[client];
      const demand = demandOf(site, client);
      let to = from;
      let lightest = loads[from] / scales[from] / EDGE_SLACK;
      for (let option = choices.starts[index]; option < choices.starts[index + 1]; option++) {
        const beam = choices.beams[option];
        const load = loads[beam] + demand;
        if (load / scales[beam] >= lightest || load > capacities[beam] * EDGE_SLACK) continue;
        to = beam;
        lightest = load / scales[beam];
      }
      if (to === from || sizes[from] === 1) continue;
      owners[client] = to;
      loads[from] -= demand;
      loads[to] += demand;
      sizes[from]--;
      sizes[to]++;
      changed[from] = changed[to] = 1;
      moves++;
    }
  }
  if (!changed.includes(1)) return beams;

  const members = beams.map((): number[] => []);
  for (let client = 0; client < owners.length; client++)
    if (changed[owners[client]]) members[owners[client]].push(client);
  return beams.map((beam, index) => (changed[index] ? serving(site, beam, members[index]) : beam));
}

function serving(site: AntennaSite, beam: AimedGroup, clients: number[]): AimedGroup {
  const { azimuth, width } = beam.setting;
  const behind = width < 360 ? wrap(azimuth + 180) : beam.arc?.[0];
  const load = sum(clients, (client) => demandOf(site, client));
  return { ...beam, clients, arc: arcWithin(site, { behind }, clients), load };
}

/** A client stays on the beam that it had in the previous plan, and no beam takes one that would make it tight. */
function choicesOf(
  site: AntennaSite,
  beams: AimedGroup[],
  owners: Int32Array,
  { stays, withinArcs }: Freedom,
  shouldStop: StopRule,
): Choices {
  const { azimuths, distances } = polarOf(site);
  const axes = Float64Array.from(beams, ({ setting }) => setting.azimuth);
  const ranges = Float64Array.from(beams, ({ setting }) => setting.range);
  const halfWidths = Float64Array.from(beams, ({ setting, arc }) => {
    const margin = Math.max(site.rules.margin ?? 0, Math.min(SAFE_MARGIN, marginOf({ ...setting, arc })));
    return setting.width < 360 ? setting.width / 2 - margin : 180;
  });
  const byDegree = Array.from({ length: 360 }, (): number[] => []);
  for (const [beam, half] of halfWidths.entries()) {
    const first = Math.floor(axes[beam] - half);
    const last = Math.min(Math.floor(axes[beam] + half), first + 359);
    for (let degree = first; degree <= last; degree++) byDegree[wrap(degree)].push(beam);
  }

  const all = [...beams.keys()];
  const choices: Choices = { clients: [], starts: [0], beams: [] };
  for (let client = 0, pairs = 0; client < owners.length && pairs < MOST_PAIRS; client++) {
    if (client % CLIENTS_BETWEEN_STOP_CHECKS === 0 && shouldStop()) break;
    const owner = owners[client];
    if (owner < 0 || stays[client] || demandOf(site, client) === 0) continue;
    const azimuth = azimuths[client];
    const distance = distances[client];
    const start = choices.beams.length;
    const facing = distance === 0 ? all : byDegree[Math.floor(azimuth)];
    pairs += facing.length;
    for (const beam of facing) {
      if (beam === owner || distance > ranges[beam]) continue;
      const isInside =
        separation(azimuth, axes[beam]) <= halfWidths[beam] &&
        (!withinArcs || holds(beams[beam].arc, azimuth));
      if (isInside || distance === 0) choices.beams.push(beam);
    }
    if (choices.beams.length === start) continue;
    choices.clients.push(client);
    choices.starts.push(choices.beams.push(owner));
  }
  return choices;
}
