import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { balance, deadlinesInTurn, MAX_TASKS } from "../../lib/pipeline/balance.ts";

const taskCount = (groups) => groups.reduce((sum, { spread }) => sum + (spread?.length ?? 1), 0);
const ascending = (numbers) => numbers.toSorted((a, b) => a - b);

afterEach(() => vi.useRealTimers());

test("every site and every shard is in exactly one task, of at most 1,000", () => {
  const load = fc.record({
    seconds: fc.double({ min: 1e-4, max: 30, noNaN: true }),
    shards: fc.oneof(fc.constant(1), fc.integer({ min: 1, max: 700 })),
  });
  fc.assert(
    fc.property(fc.array(load, { maxLength: 1500, size: "max" }), (loads) => {
      const groups = balance(loads);
      expect(taskCount(groups)).toBeLessThanOrEqual(MAX_TASKS);
      expect(ascending(groups.flatMap(({ sites }) => sites))).toEqual([...loads.keys()]);
      for (const { sites, spread } of groups.filter((group) => group.spread)) {
        expect(spread.length).toBeGreaterThan(1);
        expect(ascending(spread.flat())).toEqual([...Array(loads[sites[0]].shards).keys()]);
      }
    }),
    { seed: 1, numRuns: 30 },
  );
});

test("10,000 unequal sites make 1,000 tasks within 2% of each other", () => {
  const loads = Array.from({ length: 10_000 }, (_, site) => ({
    seconds: 0.01 + ((site * 37) % 100) / 100,
    shards: 1,
  }));
  const seconds = balance(loads).map((group) => group.seconds);
  expect(seconds).toHaveLength(1000);
  expect(Math.max(...seconds) / Math.min(...seconds)).toBeLessThan(1.02);
});

test("of many sharded sites, the heaviest are spread", () => {
  const groups = balance(Array.from({ length: 5000 }, (_, site) => ({ seconds: site + 1, shards: 8 })));
  expect(groups[0]).toMatchObject({ sites: [4999], spread: [[0], [1], [2], [3], [4], [5], [6], [7]] });
  expect(taskCount(groups)).toBe(1000);
});

test("jobs in turn each keep a slice of the time, and the last ends at the deadline", () => {
  vi.useFakeTimers({ now: 1000 });
  expect(deadlinesInTurn(1800, 4)).toEqual([1500, 1600, 1700, 1800]);
  expect(deadlinesInTurn(900, 2)).toEqual([900, 900]);
  expect(deadlinesInTurn(undefined, 2)).toEqual([undefined, undefined]);
});
