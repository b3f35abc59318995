/** What the group step gives: who shares a beam. */
import type { AntennaSite } from "../../model/instance.ts";
import type { FixedBeam } from "../reach.ts";

export interface Group {
  /** Indices into the site's clients, rising. */
  clients: number[];
  /** Absent when none of them has an azimuth. */
  arc?: [start: number, end: number];
  fixed?: FixedBeam;
  /** Where its narrowest beam can start and keep clear of the others, if that has been worked out. */
  edge?: number;
}

export interface Grouping {
  /** One for each fixed beam, and then the new ones. */
  groups: Group[];
  /** No grouping with these fixed beams has fewer. */
  lowerBound: number;
  /** Both are absent from a trial. */
  sweepCount?: number;
  shards?: number;
}

/** A site that has no plan, for a reason that trying again cannot change. */
export class NoPlan extends Error {}

/** For each client, the index of the group that has it, or -1. */
export function ownersOf(site: AntennaSite, groups: Group[]): Int32Array {
  const owners = new Int32Array(site.clients.ids.length).fill(-1);
  for (const [group, { clients }] of groups.entries()) {
    for (let member = 0; member < clients.length; member++) owners[clients[member]] = group;
  }
  return owners;
}

export function serveTheSame(site: AntennaSite, groups: Group[], others: Group[]): boolean {
  const [owners, otherOwners] = [ownersOf(site, groups), ownersOf(site, others)];
  return owners.every((owner, client) => (owner === -1) === (otherOwners[client] === -1));
}

/** A kept beam that serves nobody comes down. An installed one stays. */
export function isStanding({ clients, fixed }: Group): boolean {
  return clients.length > 0 || fixed?.installed === true;
}
