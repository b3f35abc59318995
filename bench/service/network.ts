/** A connected network with `assign: best` through the local stack. */
import { duration, figure, section } from "../measure.ts";
import { landscapeOf } from "../networks.ts";
import { byStage, cpuMsOf, withService } from "./stack.ts";
import { writeLandscape } from "./uploads.ts";

const CLIENTS_EACH = 200;

const percent = (part: number): string => `${figure(100 * part)}%`;

export async function benchServiceNetwork(sizes = [1000]): Promise<void> {
  const row = section("A connected network through the local stack", [
    "Masts",
    "Clients",
    "Tasks",
    "Nearest masts",
    "Beams",
    "Saving",
    "Bound",
    "Gap",
    "Time",
    "CPU time",
    "Longest invocation, s",
    "Peak MB",
  ]);
  for (const masts of sizes) {
    const run = await withService(({ folder, run }) => {
      writeLandscape(folder, landscapeOf("towns", masts, masts * CLIENTS_EACH), { assign: "best" });
      return run("submit", folder);
    });
    const { count = 0, nearestCount = 0, lowerBound = 0 } = run.network ?? {};
    row(
      ...[masts, run.summary.clients, run.tasks.total, nearestCount, count],
      percent(1 - count / nearestCount),
      lowerBound,
      percent(1 - lowerBound / count),
      duration(run.ms),
      duration(cpuMsOf(run)),
      byStage(run, "seconds"),
      byStage(run, "peakMemoryMb"),
    );
  }
}
