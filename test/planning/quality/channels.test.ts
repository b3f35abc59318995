/** A village ringed by masts, which has more clients than the nearest or the cheapest mast has channels for. */
import { describe, expect, test } from "vitest";
import { MODELS } from "../../../bench/quality-families.ts";
import { positionAt } from "../../../bench/quality-networks.ts";
import { seeded } from "../../../bench/random.ts";
import { solve } from "../../../lib/index.ts";
import { scored, smallProblem } from "./problems.ts";

const [MASTS, CHANNELS, CAPACITY] = [6, 2, 20];
/** One beam on each channel of each mast seats this many, as any of them covers the whole village. */
const SEATS = MASTS * CHANNELS * CAPACITY;

/**
 * From 1,500 m or more, the village is under 20° across. That is less than a beam's width, and less than the guard,
 * so no mast can use a channel twice, and `SEATS` is also the most that any plan serves.
 */
function village(clients, seed) {
  const { between } = seeded(seed);
  return {
    antenna: { catalog: [{ name: "horn", width: 40, range: 3000, cost: 400 }] },
    assign: "best",
    capacity: CAPACITY,
    channels: CHANNELS,
    guard: 25,
    effort: 0.1,
    sites: Array.from({ length: MASTS }, (_, mast) => {
      const [distance, angle] = [1500 + 200 * mast, (2 * Math.PI * mast) / MASTS];
      const position = positionAt(distance * Math.sin(angle), distance * Math.cos(angle));
      return { id: `m${mast}`, ...position, cost: 3000 - 500 * mast };
    }),
    clients: Array.from({ length: clients }, (_, client) => ({
      id: `c${client}`,
      ...positionAt(between(-180, 180), between(-180, 180)),
      demand: 1,
    })),
  };
}

describe.each([{}, { minimize: "cost" }])("with %j", (goal) => {
  test.each([SEATS, SEATS - 50])("all of %i clients are served, by the fewest beams", async (clients) => {
    const { served, result } = await scored({ ...village(clients, 1), ...goal });
    expect([served, result.network.count]).toEqual([clients, Math.ceil(clients / CAPACITY)]);
  });

  test("one client too many fails a mast, whose error names the remedy", async () => {
    const { sites } = await solve({ ...village(SEATS + 1, 2), ...goal });
    const errors = sites.flatMap(({ error }) => error ?? []);
    expect(errors.length).toBeGreaterThan(0);
    for (const error of errors) expect(error).toContain("--partial");
  });

  test.each([{ partial: true }, { budget: 100_000 }])(
    "and %j, every seat is filled and the rest are listed",
    async (leave) => {
      const { served, result } = await scored({ ...village(SEATS + 30, 3), ...goal, ...leave });
      const left = result.sites.flatMap(({ unreachable }) => unreachable);
      expect([served, left.length]).toEqual([SEATS, 30]);
      for (const client of left) expect(client).toMatchObject({ overLimit: true });
    },
  );
});

test("towns whose masts have few channels lose nobody, and cost no more than the plan with the fewest beams", async () => {
  const { problem } = smallProblem("towns, channels", 9);
  const priced = { ...problem, capacity: 20, channels: 3, minimize: "cost", effort: 0.2 };
  // A plan with the fewest beams keeps the same limits, so it shows that there is one for everybody.
  const known = await scored({ ...priced, minimize: "beams" });
  const priceOf = ({ model }) => MODELS.find(({ name }) => name === model).cost;
  const cost = known.result.sites
    .flatMap(({ beams }, mast) => (beams.length > 0 ? [problem.sites[mast].cost, ...beams.map(priceOf)] : []))
    .reduce((total, price) => total + price, 0);
  const { served, value } = await scored(priced);
  expect(served).toBe((await scored({ ...priced, channels: undefined, guard: undefined })).served);
  expect(value).toBeLessThanOrEqual(1.01 * cost);
});
