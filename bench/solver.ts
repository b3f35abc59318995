/** The exact solver alone: against the sort, as it scales, and on awkward input. */
import { FAMILIES } from "./families.ts";
import { measureIsolated } from "./isolated.ts";
import { check, duration, figure, median, section, sortMs } from "./measure.ts";
import { AWKWARD, describe, type ProblemName } from "./problems.ts";

export function benchSolver(): void {
  const row = section("The exact solver", ["Clients", "Beams", "Time", "Sorts", "Peak MB"]);
  const each = (size: number, width: number): ProblemName[] =>
    FAMILIES.map((kind) => ({ kind, size, width }));
  const cases: ProblemName[] = [
    ...each(1_000_000, 10),
    ...each(100_000, 2),
    { kind: "cities", size: 100_000, width: 2 },
    ...each(1_000_000, 2),
    { kind: "line", size: 10_000 },
  ];
  for (const name of cases) {
    const sort = sortMs();
    const { count, complete, ms, megabytes } = measureIsolated(name);
    check(complete, `${describe(name)} was not proven`);
    row(describe(name), count, duration(ms), ms / sort, megabytes);
  }
}

/** A solve that is repeated reuses its memory only while it is small, so the first in a process is given too. */
export function benchScaling(): void {
  const row = section("From 100,000 clients to 1,000,000, at 10°", [
    "Family",
    "Beams",
    "Time",
    "Time, first solve",
    "Peak memory",
    "MB newly touched",
  ]);
  for (const kind of FAMILIES) {
    // In turns, so that both sizes meet the same load.
    const pairs = Array.from({ length: 5 }, () =>
      [100_000, 1_000_000].map((size) => measureIsolated({ kind, size, width: 10 })),
    );
    const ratios = (["ms", "firstMs", "megabytes"] as const).map(
      (cost) => `${figure(median(pairs.map(([small, large]) => large[cost] / small[cost])))}×`,
    );
    const [small, large] = pairs[0];
    const touched = pairs[0].map(({ touchedMegabytes }) => Math.round(touchedMegabytes)).join(" to ");
    row(kind, `${small.count} to ${large.count}`, ...ratios, touched);
  }
}

export function benchAwkward(): void {
  const row = section("Awkward input", ["Points", "Beams", "Ends in", "Time", "Peak MB"]);
  for (const kind of Object.keys(AWKWARD) as (keyof typeof AWKWARD)[]) {
    for (const size of [10_000, 1_000_000]) {
      const { count, complete, ms, megabytes } = measureIsolated({ kind, size });
      row(describe({ kind, size }), count, complete ? "a proof" : "a valid plan", duration(ms), megabytes);
    }
  }
}
