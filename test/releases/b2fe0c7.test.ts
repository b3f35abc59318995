/** What the release with networks, money, channels and terrain stored still opens. A new search may do better. */
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, describe, expect, test, vi } from "vitest";
import * as library from "../../lib/index.ts";
import { readResult } from "../../lib/input/read-result.ts";
import { plain } from "../../lib/model/list.ts";
import { recentRuns } from "../../lib/pipeline/runs/status.ts";
import { beamplan, compare, keptBy, rowsOf, worldWith } from "./kept.ts";

const { path, text, json, zip } = keptBy("b2fe0c7");
const UPLOADS = ["capacity", "cost", "budget", "channels", "terrain", "spread"];
const settingsOf = (name) => (name === "terrain" ? { terrain: path("input/hills.tif") } : {});
const argumentsOf = (name) => [
  path(`input/${name}.json`),
  ...(name === "terrain" ? ["--terrain", path("input/hills.tif")] : []),
];
/** What a crew has built, and who is on it. */
const builtIn = ({ sites }) =>
  sites.map(({ beams }) =>
    beams.map(({ id, azimuth, width, model, channel, clients }) => [
      id,
      azimuth,
      width,
      model,
      channel,
      clients,
    ]),
  );

const scratch = mkdtempSync(join(tmpdir(), "beamplan-releases-"));
afterAll(() => rmSync(scratch, { recursive: true }));
afterEach(() => vi.useRealTimers());

/** Only a better plan may change anything. */
function expectKeptOrBetter(result, before) {
  expect(compare(result, before)).toBeLessThanOrEqual(0);
  if (compare(result, before) === 0) expect(builtIn(result)).toEqual(builtIn(before));
}

describe.each(UPLOADS)("its plan for %s", (name) => {
  const [upload, before] = [json(`input/${name}.json`), json(`output/${name}/result.json`)];

  test("is read whole", () => {
    const bytes = readFileSync(path(`output/${name}/result.json`));
    expect(plain(readResult({ name: "result.json", bytes }))).toEqual(before);
  });

  test("verifies, as a result and as a folder", async () => {
    expect(await library.verify(upload, before, settingsOf(name))).toEqual([]);
    const { status, stdout } = beamplan("verify", ...argumentsOf(name), path(`output/${name}`));
    expect([status, stdout]).toEqual([0, expect.stringMatching(/^OK: /)]);
  });

  test("is no better than today's, whose result has all its fields", async () => {
    const result = await library.solve(upload, settingsOf(name));
    expect(compare(result, before)).toBeLessThanOrEqual(0);
    expect(await library.verify(upload, result, settingsOf(name))).toEqual([]);
    const fieldsOf = (plan) => [
      ...Object.keys(plan),
      ...Object.keys(plan.network ?? {}).map((field) => `network.${field}`),
      ...plan.sites
        .flatMap(({ beams }) => beams.flatMap(Object.keys))
        .filter((field) => !/conflicts|idle/.test(field)),
    ];
    expect(fieldsOf(result)).toEqual(expect.arrayContaining(fieldsOf(before)));
  });

  test("stays as a previous plan, and the sheets only gain columns at the right", async () => {
    const [previous, out] = [path(`output/${name}`), join(scratch, name)];
    expect(beamplan("solve", ...argumentsOf(name), "--previous", previous, "--out", out).status).toBe(0);
    const result = JSON.parse(readFileSync(join(out, "result.json"), "utf8"));
    expectKeptOrBetter(result, before);
    expect(await library.verify(upload, result, settingsOf(name))).toEqual([]);
    for (const sheet of readdirSync(previous).filter((file) => file.endsWith(".csv"))) {
      const [header] = rowsOf(text(`output/${name}/${sheet}`));
      expect(rowsOf(readFileSync(join(out, sheet), "utf8"))[0].slice(0, header.length)).toEqual(header);
    }
  });
});

function bucketOf(name) {
  const { "queue.json": queue, ...objects } = zip(`buckets/${name}.zip`);
  return { objects, ...JSON.parse(Buffer.from(queue).toString()) };
}

const anHourAfter = (time) => vi.useFakeTimers({ toFake: ["Date"], now: Date.parse(time) + 3_600_000 });

describe.each([...UPLOADS, "regions", "ranges"])("its run of %s", (name) => {
  const { objects, savedAt, run, keys, stops, result: before } = bucketOf(name);

  test.each(stops)("is finished from stop %$, before $before", async ({ objects: count, messages }) => {
    anHourAfter(savedAt);
    const world = await worldWith(Object.fromEntries(keys.slice(0, count).map((key) => [key, objects[key]])));
    expect((await world.status(run)).state).toBe("running");
    for (const message of messages) world.send(message);
    await world.settle();
    expect([world.errors, (await world.status(run)).state]).toEqual([[], "succeeded"]);

    const reports = world.reports(run);
    const result = JSON.parse(reports["result.json"]);
    expect(compare(result, before)).toBeLessThanOrEqual(0);
    expect(await library.verify(uploadOf(name, objects), result, settingsOf(name))).toEqual([]);
    const beams = result.sites.flatMap((site) => site.beams);
    const listed = [
      ...beams.flatMap(({ clients }) => clients),
      ...result.sites.flatMap((site) => site.unreachable),
    ];
    const rowCounts = {
      "summary.csv": result.sites.length,
      "beams.csv": beams.length,
      "clients.csv": listed.length,
    };
    for (const [sheet, rowCount] of Object.entries(rowCounts)) {
      const [header, ...rows] = rowsOf(reports[sheet]);
      expect(rows.map((row) => row.length)).toEqual(Array(rowCount).fill(header.length));
    }
    // A table of azimuths and distances has no place on a map.
    if (name !== "ranges")
      expect(JSON.parse(reports["beams.geojson"]).features.length).toBeGreaterThanOrEqual(beams.length);
    expect(reports["report.html"]).toContain("</html>");
  });
});

function uploadOf(name, objects) {
  if (name !== "ranges") return json(`input/${name === "regions" ? "capacity" : name}.json`);
  const read = (key) => Buffer.from(objects[key]).toString();
  const clients = rowsOf(read("inbox/clients.csv"))
    .slice(1)
    .map(([id, azimuth, distance]) => ({ id, azimuth: Number(azimuth), distance: Number(distance) }));
  return { ...JSON.parse(read("settings/beamplan.json")), sites: [{ id: "site", clients }] };
}

describe.each(["budget", "channels"])("its night of %s", (name) => {
  const { objects, savedAt, run, status } = bucketOf(`night-${name}`);
  const upload = json(`input/${name}.json`);

  async function nextNight(world) {
    world.send({ step: "nightly", time: new Date().toISOString() });
    await world.settle();
    const [night, last] = await recentRuns(world.store, 2);
    expect([world.errors, night.state, last.run]).toEqual([[], "succeeded", run]);
    return world.reports(night.run);
  }

  test("has its totals, and holds the next night to its baseline", async () => {
    anHourAfter(savedAt);
    const world = await worldWith(objects);
    expect(await world.status(run)).toMatchObject(status);
    const reports = await nextNight(world);
    const result = JSON.parse(reports["result.json"]);
    expectKeptOrBetter(result, JSON.parse(world.reports(run)["result.json"]));
    expect(await library.verify(upload, result)).toEqual([]);
  });

  test("is what a changed export is compared with", async () => {
    anHourAfter(savedAt);
    const world = await worldWith(objects);
    const gone = JSON.parse(world.reports(run)["result.json"]).sites.find(({ count }) => count > 0);
    const changed = { ...upload, sites: upload.sites.filter(({ id }) => id !== gone.id) };
    await world.write(`nightly/${name}.json`, changed);
    const reports = await nextNight(world);
    expect(await library.verify(changed, JSON.parse(reports["result.json"]))).toEqual([]);
    expect(rowsOf(reports["changes.csv"]).flat()).toEqual(
      expect.arrayContaining(gone.beams.map(({ id }) => id)),
    );
  });
});
