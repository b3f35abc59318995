import { expect, test } from "vitest";
import { readUpload } from "../../lib/input/read.ts";
import { planInstance } from "../../lib/planning/road.ts";
import { filesOf, LAW } from "../input/helpers.ts";
import { World } from "../pipeline/world.ts";
import { groundBytes, ORIGIN, positionAt, wall } from "./ground.ts";

test("a download in the bucket gives the plan and the warnings that it gives in a folder", async () => {
  const download = {
    "terrain/tile_amp.tif": groundBytes(() => 210, { cell: 500 }),
    "terrain/tile_dem.tif": groundBytes(wall(500, 60), { cell: 500 }),
    "terrain/tile_num.tif": groundBytes(() => 7, { cell: 500, type: "uint8" }),
    "terrain/lidar.asc": Buffer.from("ncols 1"),
    "terrain/readme.txt": Buffer.from("Synthetic"),
  };
  const clients = [-900, 900].map((east) => ({ id: `at ${east}`, ...positionAt(east, 0) }));
  const net = { antenna: LAW, mastHeight: 15, clientHeight: 8, sites: [{ id: "hill", ...ORIGIN, clients }] };
  const { result } = await planInstance(
    await readUpload({ files: filesOf({ "net.json": JSON.stringify(net), ...download }) }),
  );
  expect(result.sites[0].sight).toEqual({ hidden: 1, unchecked: 0 });
  expect(result.warnings.map((warning) => /^Passed over terrain.(\S+):/.exec(warning)[1])).toEqual([
    "lidar.asc",
    "tile_amp.tif",
    "tile_num.tif",
  ]);

  const world = new World();
  for (const [key, bytes] of Object.entries(download)) await world.store.put(key, { chunks: [bytes] });
  const run = await world.upload("net.json", net);
  await world.settle();
  expect(JSON.parse((await world.reports(run))["result.json"])).toEqual(JSON.parse(JSON.stringify(result)));
});
