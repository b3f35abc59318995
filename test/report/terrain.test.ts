import { expect, test } from "vitest";
import { planInstance } from "../../lib/planning/road.ts";
import { read } from "../input/helpers.ts";
import { reportsOf } from "../pipeline/network.ts";
import { groundBytes, ORIGIN, wall } from "../terrain/ground.ts";

test("the sheets give each client's clearance and sight, and each beam's tilt", async () => {
  const clients = "id,east,north\nbefore,500,0\nbehind,2000,0\noff,-7000,0\n";
  const settings = { site: ORIGIN, mastHeight: 30, clientHeight: 10 };
  const given = await read(
    { "clients.csv": clients, "terrain/wall.tif": groundBytes(wall(1000, 25)) },
    settings,
  );
  const { instance, result } = await planInstance(given);
  const reports = reportsOf(instance, result);
  const columns = (name, ...wanted) => {
    const [headers, ...rows] = reports[name]
      .trim()
      .split(/\r?\n/)
      .map((line) => line.replace(/".*"/, "").split(","));
    return rows.map((row) => wanted.map((header) => row[headers.indexOf(header)]));
  };
  // Half way, the line is 20 m up, and the wall 25 m and 6 cm of the earth's curve.
  expect(columns("clients.csv", "client", "clearance", "sight")).toEqual([
    ["before", "10", "clear"],
    ["behind", "-5.1", "hidden"],
    ["off", "", "unchecked"],
  ]);
  expect(columns("beams.csv", "tilt")).toEqual([["-2.3"], [""]]);
});
