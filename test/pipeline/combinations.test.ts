/** Settings and odd sites drawn at random. Two nights must give what `solve` does, and the verifier must pass it. */
import { expect, test } from "vitest";
import { epsgKeys, geotiff } from "../../bench/elevation.ts";
import { hills } from "../../bench/landscape.ts";
import { verifyResult } from "../../lib/check/verify.ts";
import { readUpload } from "../../lib/input/read.ts";
import type { Result } from "../../lib/model/result.ts";
import { planInstance } from "../../lib/planning/road.ts";
import { reliefOf } from "../../lib/report/page/relief.ts";
import { renderRun } from "../../lib/report/reports.ts";
import { filesOf } from "../input/helpers.ts";
import { World } from "./world.ts";

const CASES = Number(process.env.COMBINATIONS ?? 20);
const FIRST_SEED = Number(process.env.COMBINATIONS_SEED ?? 1);
/** Channels spoil the first plan for a budget, and the next serves other clients. */
const RARE_SEEDS = [221];

/** Synthetic, and under only some of the masts. */
const HILLS = geotiff({
  columns: 100,
  rows: 100,
  sample: (column, row) => 150 * hills(400 * column, 400 * row),
  place: [7.95, 46.08, 0.0016, 0.0012],
  keys: epsgKeys(4326),
});
const CATALOG = [
  { name: "narrow", width: 30, range: 3500, cost: 150.5 },
  { name: "wide", width: 90, range: 1800, cost: 100 },
];

function draw(random) {
  const chance = (odds) => random.uniform() < odds;
  const maybe = (odds, fields) => (chance(odds) ? fields : {});
  const whole = (least, most) => Math.floor(random.between(least, most + 1));
  const near = ({ lat, lon }, degrees) => ({
    lat: lat + random.between(-degrees, degrees),
    lon: lon + random.between(-degrees, degrees),
  });
  const [hasTerrain, hasDemands, repeatsIds, isPriced, hasBudget] = [0.35, 0.4, 0.3, 0.35, 0.35].map(chance);
  const masts = Array.from({ length: whole(2, 7) }, (_, index) => ({
    id: `mast-${index}`,
    ...near({ lat: index > 3 ? 46.3 : 46.02, lon: 8.03 }, 0.025),
    ...maybe(0.25, { installed: [{ azimuth: whole(0, 359), width: 60, range: 2500 }] }),
    ...maybe(0.1, { shards: 2 }),
    ...maybe(0.1, { channels: 2 }),
    ...maybe(0.05, { antenna: { width: 60, range: 2000, minWidth: 20, maxWidth: 10 } }),
  }));
  const client = (_, index) => {
    const mast = masts[whole(0, masts.length - 1)];
    return {
      id: `c${repeatsIds ? index % 7 : index}`,
      ...near(mast, chance(0.05) ? 0 : 0.028),
      ...maybe(0.15, { site: mast.id }),
      ...(hasDemands && { demand: whole(0, 6) / 2 }),
    };
  };
  const unplaced = { id: "unplaced", clients: [{ id: "c1", azimuth: 10, distance: 900 }] };
  const upload = {
    antenna: chance(0.6) ? { catalog: CATALOG } : { width: 60, range: 2000, minWidth: 15 },
    ...maybe(0.5, { assign: "best", effort: 0.02 }),
    ...(isPriced && { minimize: "cost", beamCost: 120, mastCost: 100 * whole(0, 3) }),
    ...(hasBudget && { budget: whole(0, 8) * (isPriced ? 200 : 1) }),
    ...maybe(0.3, { capacity: whole(2, 6) }),
    ...maybe(0.3, { margin: whole(1, 16) }),
    ...maybe(0.3, {
      maxOverlap: whole(1, 2),
      ...maybe(isPriced || hasBudget ? 0 : 0.5, { overlapOf: "widths" }),
    }),
    ...maybe(0.4, { channels: whole(1, 4), guard: whole(0, 10) }),
    ...(hasTerrain && { mastHeight: 20, clientHeight: 6, ...maybe(0.3, { unknownGround: "block" }) }),
    sites: chance(0.2) ? [...masts, unplaced] : masts,
    clients: Array.from({ length: whole(10, 40) }, client),
  };
  const later = { ...upload, clients: [...upload.clients.slice(2), client(undefined, 99)] };
  return { nights: [upload, later], hasTerrain };
}

async function solvedDirectly(upload, hasTerrain, previous) {
  const terrain = hasTerrain && { "terrain/hills.tif": HILLS };
  const read = await readUpload({ files: filesOf({ "net.json": JSON.stringify(upload), ...terrain }) });
  const { instance, result } = await planInstance(read, { previous });
  const files = renderRun(instance, result, { title: "net.json", previous, relief: await reliefOf(read) });
  const reports = Object.fromEntries(
    files.map(({ name, chunks }) => [name, Buffer.concat(chunks).toString()]),
  );
  return { result, reports, faults: await verifyResult(read, JSON.parse(reports["result.json"])) };
}

test.each([...Array.from({ length: CASES }, (_, index) => FIRST_SEED + index), ...RARE_SEEDS])(
  "seed %d",
  async (seed) => {
    const world = new World(seed);
    const { nights, hasTerrain } = draw(world.random);
    if (hasTerrain) await world.store.put("terrain/hills.tif", { chunks: [HILLS] });
    let previous: Result | undefined;
    for (const [day, upload] of nights.entries()) {
      const { result, reports, faults } = await solvedDirectly(upload, hasTerrain, previous);
      expect(faults).toEqual([]);
      expect(reports["result.json"]).not.toContain("unexpected error");
      const { "report.html": page, ...sheets } = reports;
      expect(
        [page.slice(page.indexOf("<body>"), page.indexOf("<main>")), ...Object.values(sheets)].join(),
      ).not.toMatch(/NaN|undefined|Infinity/);

      const night = await world.night(day, upload);
      expect(JSON.parse(night["result.json"])).toEqual(JSON.parse(reports["result.json"]));
      expect(night).toEqual(reports);
      previous = result;
    }
  },
);
