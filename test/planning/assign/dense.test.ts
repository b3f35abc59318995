/** A synthetic city in which every roof reaches every client, with more links than one region may hold. */
import { expect, test } from "vitest";
import { seeded } from "../../../bench/random.ts";
import { checkedBoundOf } from "../../../lib/check/proof.ts";
import { verifyResult } from "../../../lib/check/verify.ts";
import { readInstanceObject } from "../../../lib/input/read.ts";
import { splitUpload } from "../../../lib/planning/assign/split.ts";
import { planInstance } from "../../../lib/planning/road.ts";
import { at, servedIn } from "./networks.ts";

const [ROOFS, CLIENTS, CAPACITY] = [80, 390, 20];
const [BEAM_COST, CHEAP, DEAR] = [100, 500, 5000];
const LEAST_BEAMS = Math.ceil(CLIENTS / CAPACITY);
/** Room for 12 links to a client, of the 80 that it has. */
const regionLimits = { links: 12 * CLIENTS, clients: CLIENTS };

/** The two cheap roofs stand beyond one corner, so they are among the nearest of hardly anyone. */
function city() {
  const { between } = seeded(1);
  const anywhere = () => at(between(0, 1500), between(0, 1500));
  return {
    assign: "best",
    minimize: "cost",
    effort: 0.2,
    capacity: CAPACITY,
    beamCost: BEAM_COST,
    antenna: { catalog: [{ name: "horn", width: 60, range: 3000 }] },
    sites: [
      ...Array.from({ length: ROOFS - 2 }, (_, roof) => ({ id: `dear-${roof}`, ...anywhere(), cost: DEAR })),
      { id: "cheap-1", ...at(-200, -100), cost: CHEAP },
      { id: "cheap-2", ...at(-100, -200), cost: CHEAP },
    ],
    clients: Array.from({ length: CLIENTS }, (_, client) => ({ id: `c${client}`, ...anywhere() })),
  };
}

const instance = await readInstanceObject(city(), {});
const planned = await planInstance(instance, { regionLimits });

test("it is one region, which offers each client fewer roofs", async () => {
  const { regions } = await splitUpload(instance, regionLimits);
  expect(regions.map(({ sites, neighbours, mostLinks }) => [sites.length, neighbours, mostLinks])).toEqual([
    [ROOFS, [], 12],
  ]);
});

test("everyone is served from the cheap roofs", () => {
  const { sites, network } = planned.result;
  expect(servedIn(planned.result)).toHaveLength(CLIENTS);
  expect(sites.filter(({ id, count }) => count > 0 && id.startsWith("dear")).map(({ id }) => id)).toEqual([]);
  expect(network.cost).toBeLessThanOrEqual(1.1 * (CHEAP + LEAST_BEAMS * BEAM_COST));
});

test("its bounds are at least what demand over capacity proves, and they verify", async () => {
  const { network } = planned.result;
  expect(network.checkedBound).toBeGreaterThanOrEqual(LEAST_BEAMS);
  expect(network.checkedCostBound).toBeGreaterThanOrEqual(CHEAP + LEAST_BEAMS * BEAM_COST);
  expect(await verifyResult(instance, planned.result)).toEqual([]);
});

test("a checked bound one above what load and prices carry is refused", async () => {
  const { result } = planned;
  const { network } = result;
  const carried = Math.max(LEAST_BEAMS, await checkedBoundOf(planned.instance.sites, network.proof.sites));
  const faultsWith = (claims) => verifyResult(instance, { ...result, network: { ...network, ...claims } });
  expect(network.checkedBound).toBe(carried);
  expect(await faultsWith({ checkedBound: carried + 1 })).toContainEqual(
    expect.stringContaining(`its checked bound is ${carried + 1}, but its proof carries only ${carried}`),
  );
  const cost = network.checkedCostBound;
  expect(await faultsWith({ checkedCostBound: cost + 1 })).toContainEqual(
    expect.stringMatching(/proof carries/),
  );
});
