import type { Beam, SiteResult } from "../model/result.ts";

/** What the installer sets. */
export type Aim = Pick<Beam, "azimuth" | "width" | "range" | "model">;

export interface Change {
  change: "added" | "removed" | "re-aimed" | "unreachable" | "failed";
  beam?: string;
  client?: string;
  now?: Aim;
  was?: Aim;
  note?: string;
}

/** What differs from a site's previous plan. A previous attempt that failed counts as no plan. */
export function changesOf(result: SiteResult, previous?: SiteResult): Change[] {
  // A failure is no plan either, so it must not send anyone up the mast to take beams down.
  if (result.status === "failed") return [{ change: "failed", note: result.error }];
  const before = previous?.status === "failed" ? undefined : previous;
  const noPlan = previous ? "the site failed last time" : "the site is new";

  const changes: Change[] = [];
  const unmatched = new Map(before?.beams.map((beam) => [beam.id, beam]));
  for (const beam of result.beams) {
    const old = unmatched.get(beam.id);
    unmatched.delete(beam.id);
    if (old && sameAim(old, beam)) continue;
    const note = beam.installed ? "already installed" : before ? undefined : noPlan;
    const change = old ? "re-aimed" : "added";
    changes.push({ change, beam: beam.id, now: aimOf(beam), was: old && aimOf(old), note });
  }
  for (const old of unmatched.values()) changes.push(removal(old));

  const known = new Set(before?.unreachable.map(({ id }) => id));
  for (const { id, reason } of result.unreachable) {
    if (!known.has(id)) changes.push({ change: "unreachable", client: id, note: reason });
  }
  return changes;
}

/** The changes at a site that only the previous plan has. */
export function changesOfRemoved(previous: SiteResult): Change[] {
  return previous.beams.map((beam) => removal(beam, "the site is no longer in the input"));
}

function removal(beam: Beam, note?: string): Change {
  return { change: "removed", beam: beam.id, was: aimOf(beam), note };
}

function aimOf({ azimuth, width, range, model }: Aim): Aim {
  return { azimuth, width, range, model };
}

function sameAim(a: Aim, b: Aim): boolean {
  return a.azimuth === b.azimuth && a.width === b.width && a.range === b.range && a.model === b.model;
}
