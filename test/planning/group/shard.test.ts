import { expect, it } from "vitest";
import { readUpload } from "../../../lib/input/read.ts";
import { Postponed, solveShard } from "../../../lib/planning/group/shard.ts";
import { planSite } from "../../../lib/planning/plan-site.ts";
import { shardCount, shardsForEffort } from "../../../lib/planning/workload.ts";
import { site } from "../../pipeline/network.ts";

async function siteOf(size, settings) {
  const instance = { antenna: { width: 5, range: 2000 }, sites: [site("a", size, 1, settings)] };
  const files = [{ name: "a.json", bytes: Buffer.from(JSON.stringify(instance)) }];
  return (await readUpload({ files })).sites[0];
}

async function searchOf(site) {
  const postponed = await planSite(site, { covers: "later" }).catch((error) => error);
  expect(postponed).toBeInstanceOf(Postponed);
  return postponed.search;
}

it("shards give the same plan apart as together, and as none", async () => {
  const site = await siteOf(1000, { shards: 5 });
  const search = await searchOf(site);
  expect(search.lists.length).toBeGreaterThan(0);
  const covers = JSON.parse(JSON.stringify([0, 1, 2, 3, 4].map((shard) => solveShard(search, shard))));
  const joined = await planSite(site, { covers });
  expect(joined).toEqual(await planSite(site));
  expect(joined).toEqual({ ...(await planSite(await siteOf(1000, {}), { covers: "later" })), shards: 5 });
});

it("shards prove nothing when one of them was cut short", async () => {
  const site = await siteOf(1000, { shards: 2 });
  const search = await searchOf(site);
  const joined = await planSite(site, { covers: [solveShard(search, 0), solveShard(search, 1, 0)] });
  expect(joined.status).toBe("feasible");
});

it("shards are chosen beforehand from a site's size and algorithm", async () => {
  expect(shardCount(await siteOf(5000, {}))).toBe(1);
  expect(shardCount(await siteOf(30, { algorithm: "paper" }))).toBe(1);
  expect(shardCount(await siteOf(200, { algorithm: "paper" }))).toBe(32);
  expect(shardCount(await siteOf(30, { algorithm: "sweep", shards: 4 }))).toBe(1);
});

it.each([
  ["a forecast under 5 s", [2.5, 1, 2], 1],
  ["a forecast that rests on too little", [2.5, 0.1, 60], 1],
  ["a search that has hardly begun", [1, 0.9, 60], 1],
  ["a long search that is nearly over", [9, 5, 1.5], 1],
  ["a forecast of 7 s", [2.5, 1, 4.5], 4],
  ["a forecast of minutes", [6, 1, 120], 32],
])("%s calls for its number of shards", (_, seconds, shards) => {
  const [spent, sample, left] = seconds.map((each) => each * 19e6);
  expect(shardsForEffort({ spent, sample, left })).toBe(shards);
});
