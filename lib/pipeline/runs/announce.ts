/** Tells the operator's metrics and the topic's subscribers that an attempt has ended. */
import { sum } from "../../model/sum.ts";
import { counted, figure } from "../../model/wording.ts";
import { keys } from "../keys.ts";
import type { Attempt } from "../messages.ts";
import type { Announcement, Context, EndEvent } from "../ports.ts";
import { endOf, type Manifest } from "../stored/manifest.ts";
import { markRun } from "./run-index.ts";

/**
 * Follows every step that may end an attempt, whether it did or found it ended: its first try may have died just after
 * the manifest. The mark comes last, so an announcement may be made twice, but is never lost.
 */
export async function announceIfEnded({ store, topic, notify }: Context, attempt: Attempt): Promise<void> {
  const manifest = topic && (await endOf(store, attempt));
  if (!manifest || (await store.list(keys.announced(manifest))).length > 0) return;
  notify?.({ event: eventOf(manifest), run: manifest.run, state: manifest.state });
  await topic.publish(announcementOf(manifest));
  if (manifest.state === "succeeded") await markRun(store, manifest, "succeeded");
  await store.putIf(keys.announced(manifest), { chunks: [] });
}

/** `RunFailed` is for what a retry or an operator could mend. */
function eventOf(manifest: Manifest): EndEvent {
  if (manifest.state === "succeeded") return "RunSucceeded";
  if (manifest.state !== "failed") return manifest.tasks.failed > 0 ? "RunFailed" : "BadUpload";
  return ({ service: "RunFailed", input: "BadUpload", cancelled: "RunCancelled" } as const)[manifest.cause];
}

function announcementOf(manifest: Manifest): Announcement {
  const { run, attempt, state, source, createdAt, endedAt, tasks } = manifest;
  const known = { run, attempt, state, source, createdAt, endedAt, tasks };
  if (manifest.state === "failed") {
    const { cause, error } = manifest;
    return { text: `Run ${run} failed: ${error}`, ...known, cause, error };
  }
  const { summary } = manifest;
  const changes = manifest.changes && sum(Object.values(manifest.changes));
  const facts = [
    `${counted(summary.beams, "beam")} for ${figure(summary.served)} of ${counted(summary.clients, "client")}`,
    summary.failed > 0 && `${counted(summary.failed, "site")} failed`,
    changes !== undefined && counted(changes, "change"),
  ];
  const text = `Run ${run} ${state === "succeeded" ? state : "is partial"}: ${facts.filter(Boolean).join(", ")}.`;
  return { text, ...known, summary, changes, reports: keys.results(run) };
}
