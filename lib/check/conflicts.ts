/** Counts again who stands inside another mast's beam of their own channel. */

import { hasChannels, type Site } from "../model/instance.ts";
import { picked } from "../model/list.ts";
import type { Result } from "../model/result.ts";
import { sum } from "../model/sum.ts";
import type { Terrain } from "../terrain/terrain.ts";
import { type PlannedMast, visitorsOf } from "../terrain/visitors.ts";
import { isInside } from "./beams.ts";
import { lacksTerrain } from "./sight.ts";

/** `sites` hold the clients that the result gives them. */
export async function conflictFaults(sites: Site[], result: Result, terrain?: Terrain): Promise<string[]> {
  const plans = new Map(result.sites.map(({ id, beams }) => [id, beams]));
  const masts = sites.flatMap((site): PlannedMast[] =>
    site.kind === "antenna" && site.rules.channels !== undefined
      ? [{ site, beams: plans.get(site.id) ?? [] }]
      : [],
  );
  if (masts.length === 0) return [];
  if (!result.channels) {
    // A site that fails after the count leaves it unknown.
    const isExcused = result.sites.some(({ status }) => status === "failed");
    return isExcused ? [] : ["The result does not count the clients in conflict between masts"];
  }
  if (lacksTerrain(result.sites, terrain)) return [];

  const inTurn = masts.map(({ site, beams }) =>
    beams.map(({ id, installed }, turn) => {
      const given = installed && site.installed.find((beam) => beam.id === id)?.channel;
      return given ?? (turn % (site.rules.channels as number)) + 1;
    }),
  );
  const noneYet = (): Set<number>[][] => masts.map(({ beams }) => beams.map(() => new Set()));
  const [found, foundInTurn] = [noneYet(), noneYet()];
  for await (const { mast: source, visitors } of visitorsOf(masts, terrain)) {
    for (const { mast, beam, member, azimuth, distance } of visitors) {
      for (const [index, other] of masts[source].beams.entries()) {
        if (!isInside(other, azimuth, distance)) continue;
        if (other.channel === masts[mast].beams[beam].channel) found[mast][beam].add(member);
        if (inTurn[source][index] === inTurn[mast][beam]) foundInTurn[mast][beam].add(member);
      }
    }
  }

  const faults = masts.flatMap(({ site, beams }, mast) =>
    beams.flatMap(({ id, clients, conflicts = [] }, beam) => {
      const members = [...found[mast][beam]].sort((a, b) => a - b);
      const [listed, real] = [new Set(conflicts), new Set(picked(clients, members))];
      return [
        ...[...real]
          .filter((client) => !listed.has(client))
          .map((client) => `does not list the conflict of client ${client}`),
        ...[...conflicts]
          .filter((client) => !real.has(client))
          .map((client) => `lists a conflict that client ${client} does not have`),
      ].map((fault) => `Site ${site.id}: beam ${id} ${fault}`);
    }),
  );
  const counts = [
    ["as planned", result.channels.conflicts, found],
    ["with a plain rotation", result.channels.rotationConflicts, foundInTurn],
  ] as const;
  for (const [how, claimed, sets] of counts) {
    const real = sum(sets.flat(), ({ size }) => size);
    if (real !== claimed) faults.push(`The clients in conflict ${how} are ${real}, not ${claimed}`);
  }
  return faults;
}

/** What must be taken on trust when a result that has channels is checked with none. */
export function uncheckedWithoutChannels(sites: Site[], { channels }: Result): string | undefined {
  if (!channels || sites.some(hasChannels)) return undefined;
  return "Not checked: the beams' channels and their conflicts. Give the plan's --channels and --guard here too.";
}
