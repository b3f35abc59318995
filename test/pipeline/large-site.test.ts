/** Lists are lazy only at a size that no other test reaches. */
import { expect, test } from "vitest";
import { solve, verify } from "../../lib/index.ts";
import { MANY } from "../../lib/model/list.ts";
import { World } from "./world.ts";

const antenna = { width: 90, range: 1000, minWidth: 90 };
const SIZE = MANY + 1000;

const instanceOf = (id, distanceOf) => ({
  antenna,
  sites: [
    {
      id,
      clients: Array.from({ length: SIZE }, (_, n) => ({
        id: `é"${n}`,
        azimuth: (n * 7) % 360,
        distance: distanceOf(n),
      })),
    },
  ],
});

test("a large site that is renamed, and loses nearly all its clients, has each in the result and in the changes", async () => {
  const world = new World();
  const before = instanceOf("old", () => 500);
  const after = instanceOf("new", (n) => (n < 400 ? 500 : 2000 + n));
  await world.night(1, before);
  const reports = await world.night(2, after);

  const result = JSON.parse(reports["result.json"]);
  expect(await verify(after, result)).toEqual([]);
  const fromLibrary = await solve(after);
  expect(Array.isArray(fromLibrary.sites[0].unreachable)).toBe(true);
  expect(JSON.stringify(result.sites)).toBe(JSON.stringify(fromLibrary.sites));

  const lines = reports["changes.csv"].split("\r\n");
  const count = (change) =>
    lines.filter((line) => line.startsWith(`new,${change},`) && line.includes(",old,old-")).length;
  expect([count("moved"), count("unreachable")]).toEqual([400, SIZE - 400]);
  expect(lines.at(-3)).toContain(
    `"é""${SIZE - 1}",,,,,,,,,"52,999 m away, beyond the longest range of 1,000 m"`,
  );
});
