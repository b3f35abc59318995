/** The exact solver alone: against the sort, as it scales, and on awkward input. */
import { FAMILIES } from "./families.ts";
import { measureIsolated, TIME_LIMIT_SECONDS } from "./isolated.ts";
import { check, duration, figure, median, section, sortMs, verdict } from "./measure.ts";
import { AWKWARD, describe, type ProblemName } from "./problems.ts";

export function benchSolver(): void {
  const row = section("Solver", ["Clients", "Beams", "Time", "Sorts", "Peak MB", "Target"]);
  const each = (size: number, width: number, sorts: number): [ProblemName, number][] =>
    FAMILIES.map((kind) => [{ kind, size, width }, sorts]);
  const cases: [ProblemName, sorts: number][] = [
    ...each(1_000_000, 10, 5),
    ...each(100_000, 2, 5),
    [{ kind: "cities", size: 100_000, width: 2 }, 5],
    ...each(1_000_000, 2, 50),
    [{ kind: "line", size: 10_000 }, 5],
  ];
  for (const [name, most] of cases) {
    const sort = sortMs();
    const { count, complete, ms, megabytes } = measureIsolated(name);
    check(complete, `${describe(name)} was not proven`);
    row(
      describe(name),
      count,
      duration(ms),
      ms / sort,
      megabytes,
      verdict(`${most} sorts`, ms <= most * sort),
    );
  }

  const growth = section("From 100,000 clients to 1,000,000, at 10°", [
    "Family",
    "Beams",
    "Time",
    "Memory",
    "Target",
  ]);
  for (const kind of FAMILIES) {
    // In turns, so that both sizes meet the same load.
    const pairs = Array.from({ length: 5 }, () =>
      [100_000, 1_000_000].map((size) => measureIsolated({ kind, size, width: 10 })),
    );
    const ratios = (["ms", "megabytes"] as const).map((cost) =>
      median(pairs.map(([small, large]) => large[cost] / small[cost])),
    );
    const [small, large] = pairs[0];
    const times = ratios.map((ratio) => `${figure(ratio)}×`);
    growth(kind, `${small.count} to ${large.count}`, ...times, verdict("13×", Math.max(...ratios) <= 13));
  }
}

export function benchAwkward(): void {
  const row = section(`Awkward input, with a limit of ${TIME_LIMIT_SECONDS} s`, [
    "Points",
    "Beams",
    "Ends in",
    "Time",
    "Peak MB",
  ]);
  for (const kind of Object.keys(AWKWARD) as (keyof typeof AWKWARD)[]) {
    for (const size of [10_000, 1_000_000]) {
      const { count, complete, ms, megabytes } = measureIsolated({ kind, size });
      row(describe({ kind, size }), count, complete ? "a proof" : "a valid plan", duration(ms), megabytes);
    }
  }
}
