/** The integer programme on its own, since the cheaper stages settle most small sites before it is asked. */
import { expect, it } from "vitest";
import { readInstanceObject } from "../../../lib/input/read.ts";
import { solveWithHighs } from "../../../lib/planning/group/highs.ts";
import { problemFor } from "../../../lib/planning/group/packed.ts";
import { reachOf } from "../../../lib/planning/reach.ts";
import { fewestBins } from "../../../lib/solver/packing/exactly.ts";
import { FEATURES, instanceNumbered } from "../../planning/exhaustive/instances.ts";
import { oracleFor } from "../../planning/exhaustive/oracle.ts";
import { mast } from "../../planning/planned.ts";

const tools = { solveBinary: (program) => solveWithHighs(program, {}), shouldStop: () => false };

async function agrees(instance, settings) {
  const oracle = oracleFor({ ...instance, ...settings });
  if (oracle.reachable === 0) return;
  const least = oracle.leastCount(oracle.reachable);
  const reach = reachOf((await readInstanceObject(instance, settings)).sites[0]);
  const problem = problemFor(reach, reach.installed);
  const { packing, bound } = await fewestBins(problem, reach.installed.length, least, tools);
  expect([packing?.length ?? Infinity, bound]).toEqual([least, least]);
}

const clientsOf = (azimuths, distances, demands) =>
  azimuths.map((azimuth, client) => [azimuth, distances[client], demands[client]]);

it("finds a plan that HiGHS's presolve says there is not", () => {
  const catalog = [
    { name: "wide", width: 60, range: 1000, capacity: 5 },
    { name: "narrow", width: 20, range: 3000 },
  ];
  const clients = clientsOf(
    [355, 345, 340, 345, 355, 340, 345, 345],
    [500, 1000, 1000, 2000, 500, 4000, 250, 3000],
    [1, 1, 0, 0, 1, 0, 5, 0.1],
  );
  const installed = [{ azimuth: 350, width: 20, range: 4000, capacity: 8 }];
  return agrees(mast({ catalog }, clients, installed), { capacity: 3, maxOverlap: 1 });
});

it("proves that there is no plan where HiGHS's presolve ends in an error", () => {
  const clients = clientsOf(
    [345, 350, 350, 350, 340, 10, 10, 340],
    [250, 500, 500, 1000, 1414, 500, 500, 1414],
    [2, 0.1, 3, 3, 0.5, 0, 2, 0.5],
  );
  const installed = [{ azimuth: 10, width: 180, range: 2000 }];
  return agrees(mast({ width: 60, range: 2000 }, clients, installed), { capacity: 3, maxOverlap: 1 });
});

it("agrees with exhaustive search on every combination of features", async () => {
  const known = ["catalog", "capacity", "demands", "overlap", "installed"];
  const off = Object.fromEntries(
    FEATURES.filter((name) => !known.includes(name)).map((name) => [name, false]),
  );
  for (let number = 0; number < 64; number++) await agrees(instanceNumbered(number, off).instance, {});
});
