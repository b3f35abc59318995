/** Measures one problem in a process of its own, so that its peak memory is its own. */
import { peakMegabytes } from "../infra/local/peak-memory.ts";
import { here, medianMs, runProcess, timed } from "./measure.ts";
import { type ProblemName, problemOf, solveWhole } from "./problems.ts";

export interface Measured {
  count: number;
  complete: boolean;
  ms: number;
  /** Of the process's first solve, which also compiles the code. */
  firstMs: number;
  /** The pages that a later solve is the first to touch, on average. */
  touchedMegabytes: number;
  /** The process's peak after one solve, the input included. */
  megabytes: number;
}

const TIME_LIMIT_SECONDS = 20;
const PAGE_MEGABYTES = 4096 / 1e6;

export function measureIsolated(name: ProblemName): Measured {
  return JSON.parse(runProcess([process.execPath, here("isolated.ts"), JSON.stringify(name)]).lastWords);
}

if (process.argv[1] === here("isolated.ts")) {
  const problem = problemOf(JSON.parse(process.argv[2]));
  const deadline = Date.now() + 1000 * TIME_LIMIT_SECONDS;
  const first = timed(() => solveWhole(problem, undefined, { shouldStop: () => Date.now() > deadline }));
  const megabytes = peakMegabytes();
  const faults = (): number => process.resourceUsage().minorPageFault;
  const faultsBefore = faults();
  let solves = 0;
  const again = (): void => {
    solves++;
    solveWhole(problem);
  };
  const ms = first.ms > 3000 ? first.ms : medianMs(again);
  const touchedMegabytes = solves && (PAGE_MEGABYTES * (faults() - faultsBefore)) / solves;
  console.error(
    JSON.stringify({ ...first.value, ms, firstMs: first.ms, megabytes, touchedMegabytes } satisfies Measured),
  );
}
