import { basename, join, resolve } from "node:path";
import { askingFor, INTERRUPTED_EXIT, isRaised, newFlag } from "../adapters/interrupt.ts";
import { searchWatcher } from "../adapters/search-progress.ts";
import { readUpload } from "../input/read.ts";
import { hasChoiceOfMast } from "../model/instance.ts";
import { interruptWhen } from "../planning/deadlines.ts";
import { planInstance } from "../planning/road.ts";
import { describeCautions } from "../report/cautions.ts";
import { describeChanges } from "../report/change-totals.ts";
import { changesBetween } from "../report/changes.ts";
import { resultChunks } from "../report/result-json.ts";
import { summarize } from "../report/summary.ts";
import { totalsOf } from "../report/totals.ts";
import { INTERRUPTED } from "./faults.ts";
import { describeProblems } from "./problems.ts";
import { describeResult } from "./solve-table.ts";
import { loadUpload, type UploadFlags } from "./upload.ts";

interface SolveFlags extends UploadFlags {
  json?: boolean;
  previous?: string;
}

export async function runSolve(paths: string[], flags: SolveFlags): Promise<void> {
  const { out } = flags;
  const previous =
    flags.previous === undefined
      ? undefined
      : await (await import("./load-result.ts")).loadResult(flags.previous);
  const read = await readUpload(await loadUpload(paths, flags));
  // A folder that cannot take the reports is refused before the solve, not after it.
  if (out !== undefined) await (await import("../adapters/output-folder.ts")).claimFolder(out);

  const interrupt = newFlag();
  interruptWhen(askingFor(interrupt));
  const { instance, result } = await planInstance(read, { previous, onProgress: searchWatcher() });
  const wasInterrupted = isRaised(interrupt);
  if (wasInterrupted) result.warnings.unshift(INTERRUPTED);
  const { units = "metric" } = instance;
  for (const line of describeProblems(result, units)) console.error(line);
  const summaries = instance.sites.map((site, index) => summarize(site, result.sites[index]));
  if (flags.json) {
    for (const warning of describeCautions(totalsOf(summaries)).warnings)
      console.error(`warning: ${warning}`);
    for (const chunk of resultChunks(result)) process.stdout.write(chunk);
  } else {
    const view = {
      units,
      summaries,
      hasReports: out !== undefined,
      hasChoiceOfMast: hasChoiceOfMast(read.sites),
    };
    process.stdout.write(`${await describeResult(result, view)}\n`);
  }
  if (previous) {
    // Standard output holds nothing but the result, when that is JSON.
    (flags.json ? console.error : console.log)(describeChanges(changesBetween(previous, result)));
  }
  if (out !== undefined) {
    const relief = await (await import("../report/page/relief.ts")).reliefOf(read);
    const { renderRun } = await import("../report/reports.ts");
    const title = basename(resolve(paths[0]), ".zip");
    const { writeFolder } = await import("../adapters/output-folder.ts");
    await writeFolder(out, renderRun(instance, result, { title, previous, relief }));
    console.error(`Reports written. Open ${join(out, "report.html")}`);
  }
  if (wasInterrupted) process.exitCode = INTERRUPTED_EXIT;
  else if (result.sites.some(({ status }) => status === "failed")) process.exitCode = 1;
}
