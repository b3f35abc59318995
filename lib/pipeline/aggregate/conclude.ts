/** Joins the outputs of a run's tasks into all that is left to publish. */
import { assembleReports, assembleUnchanged, withoutChanges } from "../../report/reports.ts";
import { fileName } from "../keys.ts";
import type { Ticket } from "../messages.ts";
import { isNightly } from "../nights/baseline.ts";
import { type Conclusion, prepareRepeats } from "../nights/repeat.ts";
import type { Store } from "../ports.ts";
import type { Ending } from "../stored/endings.ts";
import { rememberedOf } from "../stored/output.ts";
import type { TaskList } from "../stored/tasks.ts";
import { type Gathered, gather } from "./gather.ts";
import { findingsOf } from "./summary.ts";

export async function conclude(
  store: Store,
  ticket: Ticket,
  taskList: TaskList,
  endings: Ending[],
): Promise<Conclusion> {
  const { run, createdAt, source } = ticket;
  const gathered = await gather(store, run, taskList, endings);
  const title = fileName(source.key).replace(/\.zip$/, "");
  const factsOf = ({ notes, sites, network, channels }: Gathered) => {
    return { title, sites: sites.map(({ report }) => report), network, channels, ...notes };
  };
  const files = assembleReports(factsOf(gathered), store.spool);
  const findings = findingsOf(gathered, files);
  if (!isNightly(ticket)) return { findings, files };
  const plans = gathered.sites.map(rememberedOf);
  if (!gathered.isSettled) return { findings, files, plans };

  const again = comparedWithItself(gathered);
  const unchanged = assembleUnchanged(factsOf(again), store.spool);
  await prepareRepeats(store, run, findingsOf(again, unchanged), unchanged, plans);
  return { findings, files, plans, origin: { run, createdAt } };
}

/** What a night that repeats this one would gather. */
function comparedWithItself({ notes, sites, ...rest }: Gathered): Gathered {
  return {
    ...rest,
    notes: { ...notes, compared: true, removed: [] },
    sites: sites.map((site) => ({ ...site, report: withoutChanges(site.report) })),
  };
}
