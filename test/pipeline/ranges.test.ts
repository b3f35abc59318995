import { expect, test } from "vitest";
import { seeded } from "../../bench/random.ts";
import { keys } from "../../lib/pipeline/keys.ts";
import { zipOf } from "../input/helpers.ts";
import { MAX_RECEIVES, World } from "./world.ts";

const FAULTS = ["crash-before", "crash-after", "error", "lost-response", "half-sent"];
const rows = Array.from({ length: 40 }, (_, row) => `c${row % 35},40.${600 + 3 * row},-73.9`);
const TABLE = ["id,lat,lon", ...rows.with(20, '"two\nlines",40.61,-73.8').with(30, "bad,x,1")].join("\n");
const FILES = { "clients.csv": TABLE, "sites.csv": "id,lat,lon\nhill,40.7,-73.9\ndale,40.6,-73.8" };
const STORED = zipOf(FILES, { level: 0 });

async function run({ first, ...options }, bytes = STORED, seed = 1) {
  const world = Object.assign(new World(seed), { rangeBytes: 150, concurrency: 8 }, options);
  await world.write(keys.settings, { antenna: { width: 60, range: 5000 } });
  const id = await world.upload("net.zip", bytes);
  await first?.(world);
  await world.settle();
  expect(world.errors).toEqual([]);
  expect((await world.status(id)).state).toBe("succeeded");
  const isTaken = ({ method, key }) => method === "get" && /ranges\/.*part$/.test(key);
  return { world, reports: world.reports(id), taken: world.calls.filter(isTaken).length };
}

const alone = await run({ rangeBytes: undefined });

/** Ingest is held at its first look for ranges, until every helper has ended. */
async function helpersFirst(world) {
  world.hold = ({ method, key }) => method === "list" && /ranges\/\w+\/$/.test(key);
  await world.settle();
  world.hold = () => false;
}

test.each([
  ["where it stands in the upload", STORED, 0],
  ["from a copy, if it was compressed", zipOf(FILES, { level: 6 }), 1],
])("helpers read a table %s, and the reports are the same", async (_, bytes, copies) => {
  const { world, reports, taken } = await run({ first: helpersFirst }, bytes);
  expect(reports).toEqual(alone.reports);
  expect(taken).toBe(4);
  expect([...world.store.objects.keys()].filter((key) => key.endsWith("/text"))).toHaveLength(copies);
  expect(world.calls.filter(({ message, method }) => message.step === "read" && method === "send")).toEqual(
    [],
  );
});

test("helpers that come after the reading do nothing", async () => {
  const { world, reports } = await run({ concurrency: 1 });
  expect(reports).toEqual(alone.reports);
  const calls = world.calls.filter(({ message }) => message.step === "read");
  expect(calls.map(({ method }) => method)).toEqual(["get", "get", "get", "get"]);
});

test("helpers that die on every try cost the run nothing", async () => {
  const fault = ({ message }) => (message.step === "read" ? "crash-before" : undefined);
  expect((await run({ fault, first: helpersFirst })).reports).toEqual(alone.reports);
});

test("each fault at each call of the reading leaves the reports as they are", async () => {
  const { calls } = (await run({ first: helpersFirst })).world;
  const reading = calls.findLastIndex(({ key }) => key?.endsWith("request.json"));
  for (let doomed = calls.findIndex(({ key }) => key?.includes("/ranges/")); doomed <= reading; doomed++) {
    for (const kind of FAULTS) {
      let call = 0;
      const fault = () => (call++ === doomed ? kind : undefined);
      expect((await run({ fault, first: helpersFirst })).reports, `${kind} at ${doomed}`).toEqual(
        alone.reports,
      );
    }
  }
});

test("so do random schedules, with twins, stalls and faults", async () => {
  let taken = 0;
  for (let seed = 1; seed <= 40; seed++) {
    const { uniform } = seeded(seed);
    const fault = ({ invocation }) =>
      invocation.letter.receives < MAX_RECEIVES && uniform() < 0.03
        ? FAULTS[seed % FAULTS.length]
        : undefined;
    const ended = await run(
      { shuffle: true, stalls: 0.2, copies: () => 1 + (seed % 2), fault },
      STORED,
      seed,
    );
    expect(ended.reports, `seed ${seed}`).toEqual(alone.reports);
    taken += ended.taken;
  }
  expect(taken).toBeGreaterThan(20);
});
