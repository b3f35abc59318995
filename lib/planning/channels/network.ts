/** Channels between masts: as few clients as can be found stand inside another mast's beam of their own channel. */

import { separation } from "../../model/angles.ts";
import { EDGE_SLACK } from "../../model/antenna.ts";
import type { Site } from "../../model/instance.ts";
import { indicesWhere, picked } from "../../model/list.ts";
import type { Beam, ChannelsResult, SiteResult } from "../../model/result.ts";
import { anneal, conflictsOf, type Exposure } from "../../solver/channels/anneal.ts";
import { neighboursOf } from "../../solver/limits/channels.ts";
import type { Terrain } from "../../terrain/terrain.ts";
import { type PlannedMast, visitorsOf } from "../../terrain/visitors.ts";
import { deadlineOf, stopAt } from "../deadlines.ts";

/** A site with the clients that it was given, its plan, and the plan before. */
export interface PlannedSite {
  site: Site;
  result: SiteResult;
  previous?: SiteResult;
}

/** Takes plans whose channels are valid on each mast, and changes nothing in them but channels and conflicts. */
export async function shareChannels(
  planned: PlannedSite[],
  { terrain, deadline = Infinity }: { terrain?: Terrain; deadline?: number },
): Promise<{ results: SiteResult[]; channels: ChannelsResult }> {
  let total = 0;
  const masts = planned.flatMap(({ site, result: { beams }, previous }, place) => {
    if (site.kind !== "antenna" || site.rules.channels === undefined) return [];
    total += beams.length;
    return { site, beams, previous, place, count: site.rules.channels, first: total - beams.length };
  });
  const beams = masts.flatMap((mast) => mast.beams);
  const { exposures, exposureOf } = await exposuresOf(masts, terrain);
  const installedOn = ({ site }: PlannedMast, { id, installed }: Beam): number | undefined =>
    installed && site.installed.find((beam) => beam.id === id)?.channel;

  const neighbours = masts.flatMap(({ site, beams: own, first }) =>
    neighboursOf(own, site.rules.guard).map((others) => others.map((other) => first + other)),
  );
  const choices = masts.flatMap((mast) => {
    const before = new Map(mast.previous?.beams.map(({ id, channel }) => [id, channel]));
    return mast.beams.map((beam) =>
      installedOn(mast, beam) || before.get(beam.id) === beam.channel ? 0 : mast.count,
    );
  });
  const timeLimit = masts.reduce((most, { site }) => Math.max(most, site.rules.timeLimit ?? Infinity), 0);
  const chosen = anneal(
    { neighbours, choices, exposures },
    beams.map(({ channel = 1 }) => channel),
    stopAt(deadlineOf({ timeLimit }, deadline)),
  );
  const rotation = masts.flatMap((mast) =>
    mast.beams.map((beam, turn) => installedOn(mast, beam) ?? (turn % mast.count) + 1),
  );

  const clashes = exposures.map((exposure) => conflictsOf([exposure], chosen) > 0);
  const results = planned.map(({ result }) => result);
  for (const { beams: own, place, first } of masts) {
    const shared = own.map(({ conflicts: _, ...beam }, index): Beam => {
      const exposed = exposureOf[first + index];
      const conflicts = picked(
        beam.clients,
        indicesWhere(exposed.length, (member) => clashes[exposed[member]]),
      );
      return { ...beam, channel: chosen[first + index], ...(conflicts.length > 0 && { conflicts }) };
    });
    results[place] = { ...results[place], beams: shared };
  }
  return {
    results,
    channels: {
      conflicts: conflictsOf(exposures, chosen),
      rotationConflicts: conflictsOf(exposures, rotation),
    },
  };
}

/** With each beam's clients' exposures, or -1 for those who stand in no other mast's beam. */
async function exposuresOf(
  masts: (PlannedMast & { first: number })[],
  terrain?: Terrain,
): Promise<{ exposures: Exposure[]; exposureOf: Int32Array[] }> {
  const exposureOf = masts.flatMap(({ beams }) =>
    beams.map(({ clients }) => new Int32Array(clients.length).fill(-1)),
  );
  const all: Exposure[] = [];
  for await (const { mast, visitors } of visitorsOf(masts, terrain)) {
    const { beams, first } = masts[mast];
    for (const [index, { azimuth, width, range }] of beams.entries()) {
      // Clients who were exposed alike, and stand inside this beam too, are still alike.
      const grown = new Map<number, number>();
      for (const visitor of visitors) {
        const isFacing =
          visitor.distance === 0 || separation(visitor.azimuth, azimuth) <= (width / 2) * EDGE_SLACK;
        if (!isFacing || visitor.distance > range * EDGE_SLACK) continue;
        const beam = masts[visitor.mast].first + visitor.beam;
        const was = exposureOf[beam][visitor.member];
        const key = was >= 0 ? was : ~beam;
        if (!grown.has(key))
          grown.set(
            key,
            all.push({ beam, others: [...(all[was]?.others ?? []), first + index], clients: 0 }) - 1,
          );
        const now = grown.get(key) as number;
        all[now].clients++;
        if (was >= 0 && --all[was].clients === 0) all[was].others = [];
        exposureOf[beam][visitor.member] = now;
      }
    }
  }
  const exposures: Exposure[] = [];
  const renumbered = all.map((exposure) => (exposure.clients > 0 ? exposures.push(exposure) - 1 : -1));
  return { exposures, exposureOf: exposureOf.map((members) => members.map((was) => renumbered[was] ?? -1)) };
}
