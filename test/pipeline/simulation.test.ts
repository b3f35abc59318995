import { expect, test, vi } from "vitest";
import { verifyResult } from "../../lib/check/verify.ts";
import { retry } from "../../lib/pipeline/runs.ts";
import { instanceOf, network, reportsOf, resultOf, solvedDirectly } from "./network.ts";
import { MAX_RECEIVES, World } from "./world.ts";

// These sites are too small for a time limit to change how they are finished, so this makes hurried twins differ.
vi.mock("../../lib/planning/road.ts", async (original) => {
  const real = await original();
  const planSite = async (site, options = {}) => ({
    ...(await real.planSite(site, options)),
    ...(Array.isArray(options.covers) && options.deadline && { warnings: ["it was hurried"] }),
  });
  return { ...real, planSite };
});

const SCHEDULES = Number(process.env.SIMULATION_SCHEDULES ?? 300);
const FAULTS = ["crash-before", "crash-after", "error", "lost-response", "half-sent"];

const instance = await instanceOf(network());
const clean = await solvedDirectly(network());
const cleanSites = resultOf(clean).sites;

/** The reports agree with each other and with the manifest, and each plan is sound. */
async function expectHonest(status, reports, hurried) {
  const result = resultOf(reports);
  expect(reports).toEqual(reportsOf(instance, result));
  expect(await verifyResult(instance, result)).toEqual([]);
  const failed = result.sites.filter((site) => site.status === "failed");
  expect(status.failures.map(({ site }) => site)).toEqual(failed.map(({ id }) => id));
  expect(status.state).toBe(failed.length > 0 ? "partial" : "succeeded");
  for (const [index, site] of result.sites.entries()) {
    if (site.status !== "failed" && !hurried) expect(site).toEqual(cleanSites[index]);
  }
}

async function simulate(seed) {
  const world = new World(seed);
  const { random } = world;
  const chance = (odds) => random.uniform() < odds;
  const anyOf = (items) => items[Math.floor(random.between(0, items.length))];
  const rate = anyOf([0.01, 0.03, 0.08]);
  const duplicates = anyOf([0.1, 0.5, 0.9]);
  const doomed = anyOf([-1, -1, 0, 1, 4, 6]);
  // In a hurried schedule the deadline strikes some invocations and not their twins, so that their plans differ.
  const hurried = chance(0.5);
  Object.assign(world, {
    shuffle: true,
    concurrency: anyOf([1, 4, 16, 16]),
    stalls: anyOf([0, 0.1, 0.3]),
    copies: () => (chance(duplicates) ? 2 : 1),
    deadline: () => (hurried && chance(0.5) ? Date.now() - 1 : undefined),
    fault({ message, dead, invocation }) {
      // A dead letter that fails on every try is parked for the operator, which is beyond the pipeline.
      if (dead && invocation.letter.receives === MAX_RECEIVES) return undefined;
      if (!dead && message.task === doomed && chance(0.85)) return "crash-before";
      return chance(rate) ? anyOf(FAULTS) : undefined;
    },
  });

  const run = await world.upload("net.json", network());
  await world.settle(async () => (await world.store.list("runs/")).length > 0);
  const states = [];
  // Each retry starts the moment that an attempt ends, while that attempt's stragglers are still about.
  do {
    await world.settle(async () => (await world.status(run)).state !== "running");
    const status = await world.status(run);
    states.push(status.state);
    expect(status.state).not.toBe("running");
    if (status.state !== "failed") expectHonest(status, world.reports(run), hurried);
    if (states.length === 3) world.fault = () => undefined;
  } while (await retry(world.store, run));

  const ended = world.reports(run);
  await world.settle();
  expect(world.errors).toEqual([]);
  expect((await world.status(run)).state).toBe("succeeded");
  expect(world.reports(run)).toEqual(ended);
  if (!hurried) expect(ended).toEqual(clean);
  return ended["result.json"] === clean["result.json"] ? states : [...states, "unproven"];
}

test(`${SCHEDULES} random fault schedules all end honestly, and retries finish them`, async () => {
  const seen = new Set();
  for (let seed = 1; seed <= SCHEDULES; seed++) {
    const states = await simulate(seed).catch((cause) => {
      cause.message = `Seed ${seed}: ${cause.message}`;
      throw cause;
    });
    for (const state of states) seen.add(state);
  }
  expect([...seen].sort()).toEqual(["failed", "partial", "succeeded", "unproven"]);
});
