/** Joins the outputs of a run's tasks into all that is left to publish. */
import type { Bytes } from "../../model/bytes.ts";
import { assembleReports } from "../../report/reports.ts";
import { fileName } from "../keys.ts";
import type { Ticket } from "../messages.ts";
import { isNightly } from "../nights/baseline.ts";
import { type Origin, prepareRepeats } from "../nights/repeat.ts";
import type { Store } from "../ports.ts";
import type { Ending } from "../stored/endings.ts";
import type { Published } from "../stored/manifest.ts";
import { rememberedOf } from "../stored/output.ts";
import type { TaskList } from "../stored/tasks.ts";
import { gather } from "./gather.ts";
import { type Findings, findingsOf } from "./summary.ts";

export interface Conclusion {
  findings: Findings;
  files: Published[];
  /** Of a night: each site's `Remembered` as JSON, for the next. */
  plans?: Bytes[][];
  /** Of a night that a later one may repeat: the run that made the plans. */
  origin?: Origin;
}

export async function conclude(
  store: Store,
  ticket: Ticket,
  taskList: TaskList,
  endings: Ending[],
): Promise<Conclusion> {
  const { run, createdAt, source } = ticket;
  const gathered = await gather(store, run, taskList, endings);
  const { notes, sites, network, channels, isSettled } = gathered;
  const title = fileName(source.key).replace(/\.zip$/, "");
  const reports = sites.map((site) => site.report);
  const files = assembleReports({ title, sites: reports, network, channels, ...notes }, store.spool);
  const findings = findingsOf(gathered, files);
  if (!isNightly(ticket)) return { findings, files };
  if (isSettled) await prepareRepeats(store, run, title, gathered);
  return {
    findings,
    files,
    plans: sites.map(rememberedOf),
    origin: isSettled ? { run, createdAt } : undefined,
  };
}
