import type { AntennaSite } from "../../model/instance.ts";
import type { Beam } from "../../model/result.ts";
import type { AimedGroup } from "./aim.ts";

export interface NamedBeam extends AimedGroup {
  id: string;
  channel?: number;
}

/**
 * The beams clockwise from north, each with an id. Fixed beams keep theirs. A new beam takes over the id of
 * the dropped beam that it shares the most clients with, which makes it that antenna re-aimed. The rest are
 * numbered, and never reuse an old id.
 */
export function nameBeams(site: AntennaSite, aimed: AimedGroup[], previous: Beam[]): NamedBeam[] {
  const firstOf = ({ clients }: AimedGroup): number => clients[0] ?? -1;
  const beams = aimed.toSorted((a, b) => a.setting.azimuth - b.setting.azimuth || firstOf(a) - firstOf(b));
  const names = beams.map(({ fixed }) => fixed?.id);
  const taken = new Set(names);
  const dropped = previous.filter(({ id, installed }) => !installed && !taken.has(id));
  for (const { beam, id } of sharedClients(site, beams, dropped)) {
    if (names[beam] !== undefined || taken.has(id)) continue;
    names[beam] = id;
    taken.add(id);
  }
  for (const { id } of previous) taken.add(id);
  let number = 0;
  const nextName = (): string => {
    while (taken.has(`${site.id}-${++number}`));
    return `${site.id}-${number}`;
  };
  return beams.map((beam, index) => ({ ...beam, id: names[index] ?? nextName() }));
}

/** Pairs of a beam and a dropped beam's id, those with the most clients in common first. */
function sharedClients(
  site: AntennaSite,
  beams: AimedGroup[],
  dropped: Beam[],
): { beam: number; id: string }[] {
  if (dropped.length === 0) return [];
  const { ids } = site.clients;
  const formerBeam = new Int32Array(ids.length).fill(-1);
  for (const [place, { clients }] of dropped.entries())
    for (const client of ids.indicesOf(clients)) if (client >= 0) formerBeam[client] = place;
  const pairs = beams.flatMap(({ clients }, beam) => {
    const counts = new Map<string, number>();
    for (const client of clients) {
      if (formerBeam[client] < 0) continue;
      const { id } = dropped[formerBeam[client]];
      counts.set(id, (counts.get(id) ?? 0) + 1);
    }
    return [...counts].map(([id, count]) => ({ beam, id, count }));
  });
  return pairs.sort((a, b) => b.count - a.count);
}
