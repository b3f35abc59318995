/** Channels between masts, which depend on every site's draft. */
import type { Beam, ChannelsResult } from "../../model/result.ts";
import { type PlannedSite, shareChannels } from "../../planning/channels/network.ts";
import type { Terrain } from "../../terrain/terrain.ts";
import type { Context } from "../ports.ts";
import { type RenderedSite, resultIn } from "../stored/output.ts";
import { asPlanned, readShare } from "../stored/share.ts";
import { openShare } from "./terrain.ts";

export interface SharedChannels {
  totals: ChannelsResult;
  /** For each beam of each draft. */
  beams: Pick<Beam, "channel" | "conflicts">[][];
}

/** `drafts` are in the input's order, and `shares` hold their sites. */
export async function channelsOf(
  context: Context,
  run: string,
  shares: string[],
  drafts: RenderedSite[],
): Promise<SharedChannels> {
  const resultOf = new Map(drafts.map((draft) => [draft.index, resultIn(draft)]));
  const planned = new Map<number, PlannedSite>();
  let terrain: Terrain | undefined;
  for (const name of shares) {
    // All shares stand on the same terrain.
    const share = await (terrain ? readShare(context.store, run, name) : openShare(context, run, name));
    terrain ??= share.terrain;
    const results = share.jobs.flatMap(({ index }) => resultOf.get(index) ?? []);
    const { sites } = asPlanned(share, results);
    for (const [position, { index, previous }] of share.jobs.entries()) {
      const result = resultOf.get(index);
      if (result) planned.set(index, { site: sites[position], result, previous: previous?.result });
    }
  }
  const { results, channels } = await shareChannels(
    drafts.map(({ index }) => planned.get(index) as PlannedSite),
    { terrain, deadline: context.deadline },
  );
  const gains = results.map(({ beams }) => beams.map(({ channel, conflicts }) => ({ channel, conflicts })));
  return { totals: channels, beams: gains };
}
