/** Whether fan-out pays: the longest subtask against the unsharded solve. Each subtask sorts for itself. */
import { exact } from "../lib/solver/cover/exact.ts";
import { paper } from "../lib/solver/cover/paper.ts";
import { check, duration, figure, median, section, timed } from "./measure.ts";
import { describe, type ProblemName, problemOf, solveWhole } from "./problems.ts";

const SHARDS = [2, 8, 32];

export function benchShards(): void {
  const row = section("Speed-up from shards", [
    "Method",
    "Clients",
    "Unsharded",
    ...SHARDS.map((of) => `${of} shards`),
  ]);
  const cases: [typeof exact, ProblemName][] = [
    [exact, { kind: "disk", size: 1_000_000, width: 2 }],
    [exact, { kind: "town", size: 100_000, width: 2 }],
    [exact, { kind: "nesting at every scale, on a circle", size: 10_000 }],
    [paper, { kind: "town", size: 100, width: 10 }],
  ];
  for (const [method, name] of cases) {
    const problem = problemOf(name);
    const run = (index: number, of: number): { count: number; ms: number } => {
      const runs = [0, 1, 2].map(() => timed(() => solveWhole(problem, method, { shard: { index, of } })));
      return { count: runs[0].value.count, ms: median(runs.map(({ ms }) => ms)) };
    };
    const whole = run(0, 1);
    const speedUps = SHARDS.map((of) => {
      const shards = Array.from({ length: of }, (_, index) => run(index, of));
      check(
        Math.min(...shards.map(({ count }) => count)) === whole.count,
        `${of} shards change ${describe(name)}`,
      );
      return `${figure(whole.ms / Math.max(...shards.map(({ ms }) => ms)))}×`;
    });
    row(method.name, describe(name), duration(whole.ms), ...speedUps);
  }
}
