import { writeFile } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { askingFor, INTERRUPTED_EXIT, isRaised, newFlag } from "../adapters/interrupt.ts";
import { searchWatcher } from "../adapters/search-progress.ts";
import { readUpload } from "../input/read.ts";
import { loaded } from "../model/bytes.ts";
import { hasChoiceOfMast, type Instance } from "../model/instance.ts";
import type { Result } from "../model/result.ts";
import { interruptWhen } from "../planning/deadlines.ts";
import { planInstance } from "../planning/road.ts";
import { describeChanges } from "../report/change-totals.ts";
import { changesBetween } from "../report/changes.ts";
import type { Relief } from "../report/page/page-data.ts";
import { resultChunks } from "../report/result-json.ts";
import { summarize } from "../report/summary.ts";
import { INTERRUPTED } from "./faults.ts";
import { describeProblems } from "./problems.ts";
import { describeResult, warningsOf } from "./solve-table.ts";
import { loadUpload, type UploadFlags } from "./upload.ts";

interface SolveFlags extends UploadFlags {
  json?: boolean;
  previous?: string;
}

export async function runSolve(paths: string[], flags: SolveFlags): Promise<void> {
  const previous =
    flags.previous === undefined
      ? undefined
      : await (await import("./load-result.ts")).loadResult(flags.previous);
  const read = await readUpload(await loadUpload(paths, flags));
  // A folder that cannot take the reports is refused before the solve, not after it.
  if (flags.out !== undefined) await (await import("../adapters/output-folder.ts")).claimFolder(flags.out);

  const interrupt = newFlag();
  interruptWhen(askingFor(interrupt));
  const { instance, result } = await planInstance(read, { previous, onProgress: searchWatcher() });
  const wasInterrupted = isRaised(interrupt);
  if (wasInterrupted) result.warnings.unshift(INTERRUPTED);
  const { units = "metric" } = instance;
  for (const line of describeProblems(result, units)) console.error(line);
  const summaries = instance.sites.map((site, index) => summarize(site, result.sites[index]));
  if (flags.json) for (const warning of warningsOf(summaries)) console.error(`warning: ${warning}`);
  const view = {
    units,
    summaries,
    hasReports: flags.out !== undefined,
    hasChoiceOfMast: hasChoiceOfMast(read.sites),
  };
  if (flags.json) for (const chunk of resultChunks(result)) process.stdout.write(chunk);
  else process.stdout.write(`${await describeResult(result, view)}\n`);
  if (previous) {
    // Standard output holds nothing but the result, when that is JSON.
    (flags.json ? console.error : console.log)(describeChanges(changesBetween(previous, result)));
  }
  if (flags.out !== undefined) {
    const relief = await (await import("../report/page/relief.ts")).reliefOf(read);
    await writeReports(flags.out, instance, result, {
      title: basename(resolve(paths[0]), ".zip"),
      previous,
      relief,
    });
    console.error(`Reports written. Open ${join(flags.out, "report.html")}`);
  }
  if (wasInterrupted) process.exitCode = INTERRUPTED_EXIT;
  else if (result.sites.some(({ status }) => status === "failed")) process.exitCode = 1;
}

async function writeReports(
  folder: string,
  instance: Instance,
  result: Result,
  options: { title: string; previous?: Result; relief?: Relief },
): Promise<void> {
  const { renderRun } = await import("../report/reports.ts");
  const { fillFolder } = await import("../adapters/output-folder.ts");
  const files = new Map(renderRun(instance, result, options).map(({ name, chunks }) => [name, chunks]));
  await fillFolder(folder, [...files.keys()], (name, path) =>
    writeFile(path, (files.get(name) ?? []).map(loaded)),
  );
}
