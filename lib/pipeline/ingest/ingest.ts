/** Takes an upload in: decides on the run's first round of tasks, and queues them. */
import { readUpload } from "../../input/read.ts";
import { UsageError } from "../../model/errors.ts";
import type { InstanceOnTerrain } from "../../terrain/survey.ts";
import { keys } from "../keys.ts";
import type { Ticket } from "../messages.ts";
import { isNightly, readBaseline } from "../nights/baseline.ts";
import { exportOf, twinWarnings } from "../nights/exports.ts";
import { type Repeat, repeatOf } from "../nights/repeat.ts";
import type { Context } from "../ports.ts";
import { open } from "../runs/tickets.ts";
import { endOf } from "../stored/manifest.ts";
import { dispatch, endAsFailed } from "../stored/progress.ts";
import { agreeOnRecord } from "../stored/records.ts";
import { type FirstRound, readTaskList, secondsSince } from "../stored/tasks.ts";
import { cutIntoTasks } from "./first-round.ts";
import { fetchUpload, inputsDigest } from "./upload.ts";

export async function ingest(context: Context, given: Ticket): Promise<void> {
  const { store } = context;
  const ticket = await open(store, given);
  if (await endOf(store, ticket)) return;
  try {
    const taskList = (await readTaskList(store, ticket.run)) ?? (await agreeOnFirstRound(context, ticket));
    await dispatch(context, ticket, taskList);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    await endAsFailed(store, ticket, "input", error.message);
  }
}

/** Twins may read different settings or baselines, but a share is named by its content, and only one list wins. */
async function agreeOnFirstRound(context: Context, ticket: Ticket): Promise<FirstRound> {
  const start = performance.now();
  const { store, notify } = context;
  const { run, source } = ticket;
  const { inputs, found } = await takeIn(context, ticket);
  const { totals, ...work } =
    "repeats" in found
      ? found
      : await cutIntoTasks(context, ticket, found, await readBaseline(store, ticket));
  const round = await agreeOnRecord<FirstRound>(store, keys.round(run, 0), {
    ...work,
    inputs,
    totals,
    warnings: isNightly(ticket) ? twinWarnings([await exportOf(store, source.key)]) : undefined,
    seconds: secondsSince(start),
  });
  notify?.({ event: "RunPlanned", run, tasks: round.tasks.length, ...totals });
  return round;
}

/** The upload's bytes stay in this function, so that their memory is free once they are read. */
async function takeIn(
  context: Context,
  ticket: Ticket,
): Promise<{ inputs?: string; found: Repeat | InstanceOnTerrain }> {
  const { store, build } = context;
  const upload = await fetchUpload(context, ticket);
  const inputs = isNightly(ticket) ? inputsDigest(upload, build) : undefined;
  const repeat = inputs && (await repeatOf(store, ticket, inputs));
  return { inputs, found: repeat || (await readUpload(upload)) };
}
