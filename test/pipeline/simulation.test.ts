/** `SIMULATION_SCHEDULES` sets how many schedules are run, and `SIMULATION_SEED` the first. */
import { expect, test, vi } from "vitest";
import { verifyResult } from "../../lib/check/verify.ts";
import { regionAsPlanned } from "../../lib/model/as-planned.ts";
import { cancel, retry } from "../../lib/pipeline/runs/control.ts";
import { recentRuns } from "../../lib/pipeline/runs/status.ts";
import { instanceOf, network, parts, reportsOf, resultOf, site, solvedDirectly } from "./network.ts";
import { MAX_RECEIVES, World } from "./world.ts";

// These sites are too small for a time limit to change how they are finished, so this makes hurried twins differ.
vi.mock("../../lib/planning/plan-site.ts", async (original) => {
  const real = await original();
  const planSite = async (site, options = {}) => ({
    ...(await real.planSite(site, options)),
    ...(Array.isArray(options.covers) && options.deadline < Date.now() && { warnings: ["it was hurried"] }),
  });
  return { ...real, planSite };
});

const SCHEDULES = Number(process.env.SIMULATION_SCHEDULES ?? 300);
const FIRST_SEED = Number(process.env.SIMULATION_SEED ?? 1);
const FAULTS = ["crash-before", "crash-after", "error", "lost-response", "half-sent"];

const startNight = (world, time) => world.send({ step: "nightly", time: new Date(time).toISOString() });

/** What a run is to do, and its reports when nothing goes wrong. With `lastNight` it is the night after that export's. */
async function scenarioOf(upload, lastNight) {
  const before = new World();
  if (lastNight) {
    await before.write("nightly/net.json", lastNight);
    startNight(before, Date.now() - 86_400_000);
    await before.settle();
    await before.write("nightly/net.json", upload);
  }
  const [last] = await recentRuns(before.store, 1);
  const previous = last && resultOf(before.reports(last.run));
  const clean = await solvedDirectly(upload, previous);
  return { upload, instance: await instanceOf(upload), bucket: before.store.objects, previous, clean };
}

const withOneClientFewer = (upload) => ({ ...upload, clients: upload.clients.slice(1) });

/** The schedules take these in turn. */
const SCENARIOS = [
  await scenarioOf(network()),
  await scenarioOf(parts()),
  await scenarioOf(network(), { ...network(), sites: [site("hill", 9, 5), site("vale", 12, 3)] }),
  await scenarioOf(withOneClientFewer(parts()), parts()),
  await scenarioOf(parts(), parts()),
  await scenarioOf({ ...parts(), minimize: "cost", beamCost: 100, mastCost: 250, budget: 1500 }),
  await scenarioOf({ ...parts(), minimize: "cost", beamCost: 100, mastCost: 250, channels: 2 }),
];

/** The reports agree with each other and with the manifest, and each plan is sound. */
async function expectHonest({ upload, instance, previous, clean }, status, reports, hurried) {
  const result = resultOf(reports);
  const failed = result.sites.filter((site) => site.status === "failed");
  expect(status.failures.map(({ site }) => site)).toEqual(failed.map(({ id }) => id));
  expect(status.state).toBe(failed.length > 0 ? "partial" : "succeeded");
  if (result.network) expect(status.network.count).toBe(result.network.count);
  if (reports["result.json"] === clean["result.json"]) return expect(reports).toEqual(clean);

  const planned = { ...instance, sites: regionAsPlanned(instance.sites, result.sites) };
  expect(reports).toEqual(reportsOf(planned, result, previous));
  expect(await verifyResult(instance, result)).toEqual([]);
  // A site that failed changes the others' channels and order of building.
  if (hurried || upload.minimize) return;
  const { sites } = resultOf(clean);
  expect(result.sites).toEqual(
    result.sites.map((site, index) => (site.status === "failed" ? site : sites[index])),
  );
}

function faultyWorld(seed) {
  const world = new World(seed);
  const { random } = world;
  const chance = (odds) => random.uniform() < odds;
  const anyOf = (items) => items[Math.floor(random.between(0, items.length))];
  const rate = anyOf([0.01, 0.03, 0.08]);
  const duplicates = anyOf([0.1, 0.5, 0.9]);
  const doomed = anyOf([-1, -1, -1, 0, 1, 4, 5, 6, 7]);
  // In a hurried schedule the deadline strikes some invocations and not their twins, so that their plans differ.
  const hurried = chance(0.3);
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
  return { world, hurried, callsBeforeCancel: chance(0.2) ? 400 ** random.uniform() : Infinity };
}

/** Gives how each attempt ended. */
async function simulate(seed) {
  const scenario = SCENARIOS[seed % SCENARIOS.length];
  const { world, hurried, callsBeforeCancel } = faultyWorld(seed);
  world.store.objects = new Map(scenario.bucket);
  if (scenario.previous) startNight(world, Date.now());
  else await world.upload("net.json", scenario.upload);
  const newRun = async () => (await world.store.list("runs/")).find(({ key }) => !scenario.bucket.has(key));
  await world.settle(newRun);
  const run = (await newRun()).key.split("/")[1];
  const hasEnded = async () => (await world.status(run)).state !== "running";

  await world.settle(async () => world.calls.length > callsBeforeCancel || hasEnded());
  if (world.calls.length > callsBeforeCancel) await cancel(world.store, run);
  const ends = [];
  // Each retry starts the moment that an attempt ends, while that attempt's stragglers are still about.
  do {
    await world.settle(hasEnded);
    const status = await world.status(run);
    ends.push(status.cause ?? (status.repeats ? "repeated" : status.state));
    expect(status.state).not.toBe("running");
    if (status.state !== "failed") await expectHonest(scenario, status, world.reports(run), hurried);
    if (ends.length === 3) world.fault = () => undefined;
  } while (await retry(world.store, run));

  const ended = world.reports(run);
  await world.settle();
  const { state, attempt } = await world.status(run);
  expect([world.errors, state]).toEqual([[], "succeeded"]);
  expect(world.reports(run)).toEqual(ended);
  expect(world.announcements).toContainEqual(expect.objectContaining({ run, state, attempt }));
  if (!hurried) expect(ended).toEqual(scenario.clean);
  return ended["result.json"] === scenario.clean["result.json"] ? ends : [...ends, "hurried"];
}

test(`${SCHEDULES} random fault schedules all end honestly, and retries finish them`, {
  timeout: 1000 * SCHEDULES,
}, async () => {
  const seen = new Set();
  for (let seed = FIRST_SEED; seed < FIRST_SEED + SCHEDULES; seed++) {
    const ends = await simulate(seed).catch((cause) => {
      cause.message = `Seed ${seed}: ${cause.message}`;
      throw cause;
    });
    for (const end of ends) seen.add(end);
  }
  expect([...seen].sort()).toEqual(["cancelled", "hurried", "partial", "repeated", "service", "succeeded"]);
});
