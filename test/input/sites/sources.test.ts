import { expect, it } from "vitest";
import { selectClients, sourceOf } from "../../../lib/model/client-columns.ts";
import { encodeProblem, encodeSite } from "../../../lib/pipeline/stored/site-codec.ts";
import { kml, pin, read, readAtMast } from "../helpers.ts";

const sourcesOf = (clients) =>
  [...clients.ids].map((id, client) => `${id} ${Object.values(sourceOf(clients, client)).join(":")}`);

const UPLOAD = {
  "a.csv": "Title\nid,lat,lon\n\na1,1.1,1.01\nbad,x,1\na2,1.1,2.01",
  "b.json": '// "[\n[\n{"id": "b1", "lat": 1.1, "lon": 2.02},\n\n{"id": "b2", "lat": 1.1, "lon": 1.02}]',
  "c.kml": kml(`\n${pin("c1", "2.03,1.1")}`),
  "sites.csv": "id,lat,lon\nwest,1.1,1\neast,1.1,2",
};

it("each client knows its file and line, in every format", async () => {
  const { sites } = await read(UPLOAD);
  expect(sites.map(({ clients }) => sourcesOf(clients))).toEqual([
    ["a1 a.csv:4", "b2 b.json:5"],
    ["a2 a.csv:6", "b1 b.json:3", "c1 c.kml:4"],
  ]);
});

it("a client keeps them when it moves to another site", async () => {
  const [west, east] = (await read(UPLOAD)).sites;
  const moved = selectClients([
    { from: east.clients, members: [2, 1] },
    { from: west.clients, members: [0, 1] },
  ]);
  expect(sourcesOf(moved)).toEqual(["c1 c.kml:4", "b1 b.json:3", "a1 a.csv:4", "b2 b.json:5"]);
});

it("a shift of lines is stored, but leaves a site unchanged for a night", async () => {
  const siteOf = async (name, rows) => (await readAtMast(name, `id,azimuth,distance\n${rows}`)).sites[0];
  const first = await siteOf("a.csv", "a,1,2");
  const shifted = await siteOf("b.csv", "\na,1,2");
  expect(encodeSite(shifted)).not.toEqual(encodeSite(first));
  expect(encodeProblem(shifted)).toEqual(encodeProblem(first));
  expect(encodeProblem(await siteOf("a.csv", "a,1,3"))).not.toEqual(encodeProblem(first));
});
