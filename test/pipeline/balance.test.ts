import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import {
  balance,
  deadlinesInTurn,
  dealShards,
  keptInTurn,
  MAX_TASKS,
} from "../../lib/pipeline/ingest/balance.ts";

const ascending = (numbers) => numbers.toSorted((a, b) => a - b);

afterEach(() => vi.useRealTimers());

test("every site is in exactly one task, of at most 1,000", () => {
  const load = fc.record({ seconds: fc.double({ min: 1e-4, max: 30, noNaN: true }) });
  fc.assert(
    fc.property(fc.array(load, { maxLength: 1500, size: "max" }), (loads) => {
      const bundles = balance(loads);
      expect(bundles.length).toBeLessThanOrEqual(MAX_TASKS);
      expect(ascending(bundles.flatMap(({ sites }) => sites))).toEqual([...loads.keys()]);
    }),
    { seed: 1, numRuns: 30 },
  );
});

test("every shard is in exactly one task, of at most 1,000", () => {
  const search = fc.record({ seconds: fc.nat(100), shards: fc.integer({ min: 2, max: 256 }) });
  fc.assert(
    fc.property(fc.array(search, { maxLength: 30, size: "max" }), (searches) => {
      const hands = dealShards(searches);
      const shards = searches.map(({ shards }) => [...Array(shards).keys()]);
      expect(hands.flat()).toHaveLength(Math.min(shards.flat().length, MAX_TASKS));
      expect(hands.map((each) => ascending(each.flat()))).toEqual(shards);
    }),
    { seed: 1, numRuns: 20 },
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

test("where tasks run short, the longer searches get more of them", () => {
  const hands = dealShards([400, 100, 100, 100, 100].map((seconds) => ({ seconds, shards: 256 })));
  expect(hands.map((tasks) => tasks.length)).toEqual([256, 186, 186, 186, 186]);
});

test("of many sites with shards, the heaviest 250 are spread", () => {
  const loads = Array.from({ length: 600 }, (_, site) => ({ seconds: site, shards: site % 2 ? 1 : 8 }));
  expect(ascending(keptInTurn(loads))).toEqual(Array.from({ length: 50 }, (_, each) => 2 * each));
});

test("jobs in turn each keep a slice of the time, and the last ends at the deadline", () => {
  vi.useFakeTimers({ now: 1000 });
  expect(deadlinesInTurn(1800, 4)).toEqual([1500, 1600, 1700, 1800]);
  expect(deadlinesInTurn(900, 2)).toEqual([900, 900]);
  expect(deadlinesInTurn(undefined, 2)).toEqual([undefined, undefined]);
});
