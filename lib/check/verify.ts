/** Checks a result against its input. It shares no code with the solver or the planner: only the model and the terrain. */

import { sitesAsPlanned } from "../model/as-planned.ts";
import type { Ids } from "../model/ids.ts";
import { clientIds, type Site } from "../model/instance.ts";
import { firstOf, indicesWhere, type List, mapped } from "../model/list.ts";
import { mayLeaveOut } from "../model/money.ts";
import type { Result, SiteResult } from "../model/result.ts";
import { type InstanceOnTerrain, surveySites } from "../terrain/survey.ts";
import { beamFaults } from "./beams.ts";
import { buildingFaults } from "./building.ts";
import { conflictFaults } from "./conflicts.ts";
import { unreachableFaults } from "./left-out.ts";
import { networkFaults, ruleFaults } from "./network.ts";
import { nearestInSightFaults } from "./other-masts.ts";
import { rectangleFaults } from "./rectangles.ts";
import { sightFaults, wasOnTerrain } from "./sight.ts";

/** What a user is told. Nothing can confirm that a site has no plan, so one that failed is a fault too. */
export async function verifyForUser(instance: InstanceOnTerrain, result: Result): Promise<string[]> {
  const failed = result.sites.filter(({ status }) => status === "failed");
  return (await verifyResult(instance, result)).concat(
    failed.map(({ id }) => `Site ${id}: it failed, and has no plan to check`),
  );
}

/** Every fault found, each naming its site. Only a network's checked bounds are confirmed: any other would mean solving. */
export async function verifyResult(instance: InstanceOnTerrain, result: Result): Promise<string[]> {
  const { network } = result;
  const rules = instance.network;
  const mismatches = ruleFaults(network, rules);
  if (mismatches.length > 0) return mismatches;
  const { terrain } = instance;
  const isOnTerrain = wasOnTerrain(result.sites);
  const isBest = rules?.assign === "best";
  const listed = isBest || isOnTerrain ? sitesAsPlanned(instance.sites, result.sites) : instance.sites;
  const sites = await surveySites(listed, terrain, Infinity);
  const unclaimed = new Map(sites.map((site) => [site.id, site]));
  const faults = result.sites.flatMap((planned) => {
    const site = unclaimed.get(planned.id);
    unclaimed.delete(planned.id);
    const found = site ? verifySite(site, planned) : ["it is not in the input, or is in the result twice"];
    return found.map((fault) => `Site ${planned.id}: ${fault}`);
  });
  for (const id of unclaimed.keys()) faults.push(`Site ${id}: it is missing from the result`);
  const audit = { masts: sites.filter((site) => site.kind === "antenna"), results: result.sites, terrain };
  const between = [
    network && rules ? await networkFaults(sites, result.sites, network, rules, terrain) : [],
    !isBest && terrain && isOnTerrain ? await nearestInSightFaults(audit, instance.sites) : [],
  ];
  for (const fault of between.flat()) faults.push(`Network: ${fault}`);
  const isSaid = (cause: "overBudget" | "overLimit"): boolean =>
    result.sites.some(({ unreachable }) => firstOf(unreachable, 1, (each) => each[cause]).length > 0);
  if (rules?.budget === undefined && isSaid("overBudget"))
    faults.push("Some clients are said to be left out by the budget, but there is none");
  if (!mayLeaveOut(rules) && isSaid("overLimit"))
    faults.push(
      "Some clients are said to be left out by a limit, but the plan must serve everyone: give --partial here too",
    );
  if (result.rejected.length !== instance.rejected.length) {
    faults.push(
      `The input has ${instance.rejected.length} unread rows, but the result lists ${result.rejected.length}`,
    );
  }
  return faults.concat(await conflictFaults(sites, result, isOnTerrain ? terrain : undefined));
}

export function verifySite(site: Site, result: SiteResult): string[] {
  const roll = new Roll(clientIds(site));
  const beamClients = result.beams.map((beam) => roll.call(beam.clients));
  const rectangles = result.rectangles ?? [];
  const rectanglePoints = rectangles.map(({ points }) => roll.call(mapped(points, String)));
  const givenUp: number[] = [];
  const calledHidden: number[] = [];
  for (const { id, overBudget, overLimit, raise } of result.unreachable) {
    for (const client of roll.call([id])) {
      if (!overBudget && !overLimit) givenUp.push(client);
      if (raise !== undefined) calledHidden.push(client);
    }
  }
  const faults = [...roll.faults(), ...claimFaults(result, result.beams.length + rectangles.length)];

  if (result.status === "failed") return faults;
  if (site.kind === "invalid") return [...faults, `it has a plan, but its input is invalid: ${site.error}`];
  if (site.kind === "rectangles") {
    if (result.beams.length + result.unreachable.length > 0)
      faults.push("every point must be in a rectangle");
    return faults.concat(rectangleFaults(site, rectangles, rectanglePoints));
  }
  if (rectangles.length > 0) faults.push("an antenna site cannot have rectangles");
  return faults.concat(
    beamFaults(site, result, beamClients),
    buildingFaults(site, result.beams, beamClients),
    // Without the terrain that it was planned on, nothing can be said of who could have been served.
    unreachableFaults(site, result, result.sight && !site.sight ? [] : givenUp),
    sightFaults(site, result, beamClients, calledHidden),
  );
}

function claimFaults({ status, error, count, lowerBound }: SiteResult, listed: number): string[] {
  const faults: string[] = [];
  if (count !== listed) faults.push(`its count is ${count}, but it lists ${listed}`);
  if (lowerBound > count) faults.push(`its lower bound of ${lowerBound} is over its count of ${count}`);
  if (status === "optimal" && lowerBound < count) {
    faults.push(`it is called optimal, but its lower bound of ${lowerBound} is under its count of ${count}`);
  }
  if (status === "failed" && (!error || listed > 0))
    faults.push("a failed site must have an error and no plan");
  return faults;
}

/** Ticks clients off by id, to find those listed twice, never, or without being in the input. */
class Roll {
  readonly #ids: Ids;
  readonly #called: Uint8Array;
  readonly #found: string[] = [];

  constructor(ids: Ids) {
    this.#ids = ids;
    this.#called = new Uint8Array(ids.length);
  }

  /** The indices of those ids that the input has. */
  call(ids: List<string>): number[] {
    const clients = this.#ids.indicesOf(ids);
    const known = this.#found.length;
    for (let place = 0; place < clients.length; place++) {
      const client = clients[place];
      if (client < 0) this.#found.push(`client ${ids.at(place)} is not in the input`);
      else if (this.#called[client]) this.#found.push(`client ${ids.at(place)} is listed more than once`);
      else this.#called[client] = 1;
    }
    return this.#found.length > known ? clients.filter((client) => client >= 0) : clients;
  }

  faults(): string[] {
    const missing = indicesWhere(this.#ids.length, (client) => !this.#called[client]);
    return this.#found.concat(
      missing.map((client) => `client ${this.#ids.at(client)} is neither served nor listed as unreachable`),
    );
  }
}
