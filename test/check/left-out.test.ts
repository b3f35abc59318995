/** Plans that leave out a client for whom an installed antenna has room. */
import { expect, test } from "vitest";
import { solve, verify } from "../../lib/index.ts";
import { at } from "../planning/assign/networks.ts";

/** No new beam reaches anyone. */
const antenna = { catalog: [{ name: "short", width: 60, range: 100 }] };
const sector = (id, azimuth, width, capacity) => ({
  id,
  azimuth,
  width,
  range: 5000,
  ...(capacity && { capacity }),
});

/** The plan for the others, with one more client who is listed as unreachable under `home`. */
async function faultsWith(upload, client, home) {
  const result = await solve(upload);
  result.sites.find(({ id }) => id === home).unreachable.push({ id: client.id, reason: "no room" });
  return verify({ ...upload, clients: [...upload.clients, client] }, result);
}

const CLIENTS = [
  { id: "north", ...at(0, 1000), demand: 2 },
  { id: "east", ...at(1000, 0), demand: 2 },
];
const SOUTH_EAST = { id: "new", ...at(1000, -1000), demand: 2 };
const network = (installed, settings = {}) => ({
  antenna,
  assign: "best",
  sites: [
    { id: "hill", ...at(0, 0), installed },
    { id: "roof", ...at(1500, -1500) },
  ],
  clients: CLIENTS,
  ...settings,
});
const FAULT = "Network: client new is listed as unreachable, but hill can serve it";

test.each([
  [6, [FAULT]],
  [5, []],
])("another mast's antenna with a capacity of %i", async (capacity, faults) => {
  expect(await faultsWith(network([sector("omni", 0, 360, capacity)]), SOUTH_EAST, "roof")).toEqual(faults);
});

test.each([
  [360, [FAULT]],
  [350, []],
])(
  "under an overlap limit, the arc of a beam %i° wide may have to grow the long way round",
  async (width, faults) => {
    // The one way from north to the new client crosses `east`, and the other crosses the wide beam's back.
    const clients = [CLIENTS[0], { ...CLIENTS[1], demand: 5 }];
    const installed = [sector("wide", 45, width, 4), sector("narrow", 90, 10, 5)];
    expect(await faultsWith(network(installed, { maxOverlap: 1, clients }), SOUTH_EAST, "roof")).toEqual(
      faults,
    );
  },
);

test.each([
  [6, ["Site hill: client new is listed as unreachable, but a beam can serve it"]],
  [5, []],
])(
  "its own mast's antenna with a capacity of %i, which cannot carry all who depend on it",
  async (capacity, faults) => {
    const clients = [...CLIENTS, { id: "heavy", ...at(-1000, 0), demand: 5 }];
    expect(
      await faultsWith(network([sector("omni", 0, 360, capacity)], { clients }), SOUTH_EAST, "hill"),
    ).toEqual(faults);
  },
);
