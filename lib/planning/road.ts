/**
 * The road from an upload to its plan: cut it into pieces, share out the budget, plan and verify each piece, amend the
 * plans with what spans them all, and add up the network. The pipeline's tasks call the same steps, a round at a time.
 */

import { billOf } from "../model/bill.ts";
import { RESULT_VERSION, type Result, siteWarnings } from "../model/result.ts";
import type { InstanceOnTerrain } from "../terrain/survey.ts";
import { amended, amendmentsOf, makesDrafts } from "./amendments.ts";
import type { RegionLimits } from "./assign/regions.ts";
import { splitUpload } from "./assign/split.ts";
import { sharesBudget } from "./money/allowances.ts";
import { briefOf, networkResult } from "./network-result.ts";
import {
  offersOf,
  type PieceOptions,
  piecesOf,
  planPiece,
  readyToPlan,
  shareBudget,
  sitesOf,
} from "./pieces.ts";

/** Raised whenever the same site may get another plan, so that no stored plan is reused across the change. */
export const SOLVER_VERSION = 4;

interface UploadOptions extends Pick<PieceOptions, "onProgress"> {
  previous?: Result;
  regionLimits?: RegionLimits;
}

/** Plans everything in turn, on this thread. Each site comes back with the clients that it was given. */
export async function planInstance(
  instance: InstanceOnTerrain,
  { previous, onProgress, regionLimits }: UploadOptions = {},
): Promise<{ instance: InstanceOnTerrain; result: Result }> {
  const { sites, regions } = await splitUpload(instance, regionLimits);
  const before = new Map(previous?.sites.map((site) => [site.id, site]));
  const members = sites.map((site, index) => ({ index, site, previous: before.get(site.id) }));
  const options = { terrain: instance.terrain, siteCount: sites.length, onProgress };
  const pieces = await readyToPlan(piecesOf(members, regions), options);

  const offers = sharesBudget(regions) && (await inTurn(pieces, (piece) => offersOf(piece, options)));
  const allowances = offers ? shareBudget(offers.flat()) : {};
  const planned = await inTurn(pieces, (piece) => planPiece(piece, { ...options, allowances }));

  const drafts = planned
    .flatMap(({ plans }) => plans.map((plan) => ({ ...plan, bill: billOf(plan.result) })))
    .sort((a, b) => a.index - b.index);
  const amendments = makesDrafts(instance) ? await amendmentsOf(drafts, drafts, options) : undefined;
  const results = drafts.map((draft) => (amendments ? amended(draft, amendments) : draft).result);

  const brief = briefOf(instance);
  const billed = results.map((result) => ({ ...result, bill: billOf(result) }));
  const bounds = planned.flatMap((piece) => piece.bounds ?? []);
  const result: Result = {
    version: RESULT_VERSION,
    ...(brief && { network: networkResult(billed, bounds, brief) }),
    ...(amendments?.channels && { channels: amendments.channels }),
    sites: results,
    rejected: instance.rejected,
    warnings: instance.warnings.concat(results.flatMap(siteWarnings)),
  };
  return { instance: { ...instance, sites: sitesOf(drafts) }, result };
}

async function inTurn<Item, Outcome>(
  items: Item[],
  step: (item: Item) => Promise<Outcome>,
): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const item of items) outcomes.push(await step(item));
  return outcomes;
}
