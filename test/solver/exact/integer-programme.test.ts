/** The integer programme on its own, since the cheaper stages settle most small sites before it is asked. */
import { expect, it } from "vitest";
import { problemAt } from "../../../bench/site.ts";
import { readInstanceObject } from "../../../lib/input/read.ts";
import { solveWithHighs } from "../../../lib/planning/highs.ts";
import { WorkLimit } from "../../../lib/solver/core/work-limit.ts";
import { integerProgramme } from "../../../lib/solver/exact/integer-programme.ts";
import { FEATURES, instanceNumbered } from "../../planning/exhaustive/instances.ts";
import { oracleFor } from "../../planning/exhaustive/oracle.ts";
import { mast } from "../../planning/planned.ts";

async function agrees(instance, settings) {
  const oracle = oracleFor({ ...instance, ...settings });
  if (oracle.reachable === 0) return;
  const least = oracle.leastCount(oracle.reachable);
  const [site] = (await readInstanceObject(instance, settings)).sites;
  const [lone] = problemAt(site).masts;
  const { length: installed } = site.installed;
  const counts = { least: 0, most: least - installed };
  const programme = integerProgramme(
    lone,
    [...lone.clients.keys()],
    counts,
    new WorkLimit(Infinity, () => false),
  );
  const { chosen, bound } = await solveWithHighs(programme, {});
  const added = chosen ? programme.groupsOf(chosen).filter(({ aim }) => !aim).length : Infinity;
  expect([installed + added, installed + Math.ceil(bound - 1e-4)]).toEqual([least, least]);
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
