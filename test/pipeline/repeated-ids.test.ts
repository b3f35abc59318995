/** Where clients stay on their nearest masts, an id is unique only within its site, even if the client named none. */
import { expect, test } from "vitest";
import { ANTENNA, solvedDirectly } from "./network.ts";
import { World } from "./world.ts";

const sites = Array.from({ length: 40 }, (_, index) => ({
  id: `mast-${index}`,
  lat: 45 + index / 10,
  lon: 9,
}));
/** Each site numbers its own two. The first names it, and the second goes to the nearest. */
const clients = sites.flatMap(({ id, lat }) => [
  { id: "1", site: id, lat: lat + 0.01, lon: 9 },
  { id: "2", lat, lon: 9.01 },
]);

test.each([{ budget: 50 }, { minimize: "cost", beamCost: 1, channels: 2 }])(
  "with %j, a run moves no client to its namesake's mast",
  async (settings) => {
    const upload = { antenna: ANTENNA, sites, clients, ...settings };
    const world = new World();
    const run = await world.upload("net.json", upload);
    await world.settle();
    const { state, taskList } = await world.status(run);
    expect(taskList.some((task) => task.sites > 1)).toBe(true);
    expect(state).toBe("succeeded");
    expect(world.reports(run)).toEqual(await solvedDirectly(upload));
  },
);
