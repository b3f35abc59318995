/** The public API. Whatever is exported here keeps working in every later release. */

import { terrainAt } from "./adapters/disk-terrain.ts";
import { wasOnTerrain } from "./check/sight.ts";
import { verifyForUser } from "./check/verify.ts";
import { readObjectOnTerrain } from "./input/read.ts";
import type { InstanceObject } from "./model/instance-schema.ts";
import { type Plain, plain } from "./model/list.ts";
import type * as model from "./model/result.ts";
import type { Settings } from "./model/settings.ts";
import { planInstance } from "./planning/road.ts";

export { InputError } from "./model/errors.ts";
export type { Rectangle } from "./model/result.ts";
export type { InstanceObject as Instance, Settings };

export interface Beam extends Plain<model.Beam> {}
export interface SiteResult extends Plain<model.SiteResult> {}
export interface Result extends Plain<model.Result> {}

export interface SolveOptions extends Settings {
  /** The plan to stay close to. */
  previous?: Result;
}

/** The paths of `terrain` are on disk, from the working directory. */
const shelf = { find: async (path: string) => terrainAt(path) };

/**
 * Finds the fewest beams for each site. The options beat the instance's own settings, as flags do.
 * Rejects with an `InputError` when the instance cannot be read; a bad site only comes back `failed`.
 */
export async function solve(
  instance: InstanceObject,
  { previous, ...settings }: SolveOptions = {},
): Promise<Result> {
  const { result } = await planInstance(await readObjectOnTerrain(instance, settings, shelf), { previous });
  return plain(result);
}

/**
 * Checks a result against its instance, with no solver code. Gives every fault, so none when it is sound. A failed
 * site is one. Sight lines, and all that rests on them, are checked only when `terrain` is given.
 */
export async function verify(
  instance: InstanceObject,
  result: Result,
  settings: Settings = {},
): Promise<string[]> {
  const purpose = { wasOnTerrain: wasOnTerrain(result.sites) };
  return verifyForUser(await readObjectOnTerrain(instance, settings, shelf, purpose), result);
}
