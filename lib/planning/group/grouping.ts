/** What the group step gives: who shares a beam. */
import type { AntennaSite } from "../../model/instance.ts";
import type { Beam } from "../../model/result.ts";
import { counted } from "../../model/wording.ts";
import type { Aim } from "../../solver/core/problem.ts";
import type { FixedBeam } from "../reach.ts";

export interface Group {
  /** Indices into the site's clients, rising. */
  clients: number[];
  /** Absent when none of them has an azimuth. */
  arc?: [start: number, end: number];
  fixed?: FixedBeam;
  /** Where its narrowest beam can start and keep clear of the others, if that has been worked out. */
  edge?: number;
  /** Where the search had to find its beam a place among the others: that beam, and its catalog model. */
  placed?: { aim: Aim; model: string | undefined };
}

export interface Grouping {
  /** One for each installed antenna, and then the others. */
  groups: Group[];
  /** No grouping of the same clients has fewer. */
  lowerBound: number;
  sweepCount?: number;
  shards?: number;
  /** The clients whom a new beam reaches and the limits leave out, and whether it is proven that someone must be. */
  missing: number[];
  isHopeless?: boolean;
}

export interface GroupOptions {
  /** A `Date.now()` value. */
  deadline: number;
  /** The beams to stay close to. */
  previous?: Beam[];
  effort?: number;
  /** Whether only the count is wanted. HiGHS is then left out, since it takes seconds and nearly always only proves. */
  isRough?: boolean;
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

export function tooFewChannels(
  { rules: { channels, guard } }: AntennaSite,
  beams: number,
  needed: number,
): string {
  return (
    `Its ${counted(beams, "beam")} need ${needed} channels, and there ${channels === 1 ? "is" : "are"} only ${channels}: ` +
    `beams that overlap${guard ? ` or come within ${guard}°` : ""} cannot share one. ` +
    `Give --channels ${needed}${guard ? ", or lower --guard" : ""}`
  );
}
