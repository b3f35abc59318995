import { expect, test } from "vitest";
import { solve } from "../../lib/index.ts";
import { readInstanceObject } from "../../lib/input/read.ts";
import { keepable } from "../../lib/planning/old-beams.ts";

test("where old beams overlap too much, each covers only its former clients and the newcomers", async () => {
  const client = (id, azimuth) => ({ id, azimuth, distance: 500 });
  const clients = Array.from({ length: 12 }, (_, step) => client(`c${step}`, 10 + step / 10));
  const upload = (clients) => ({
    antenna: { catalog: [{ name: "horn", width: 20, range: 1000 }] },
    capacity: 4,
    sites: [{ id: "hill", clients }],
  });
  const [{ beams }] = (await solve(upload(clients))).sites;
  const [site] = (await readInstanceObject(upload([...clients, client("new", 11), client("behind", 190)])))
    .sites;
  const covered = (mostPairs) =>
    keepable(site, beams, mostPairs).map(({ covers }) => covers.map((each) => site.clients.ids.at(each)));

  expect(covered(39)).toEqual(beams.map(() => [...clients.map(({ id }) => id), "new"]));
  expect(covered(38)).toEqual(beams.map((beam) => [...beam.clients, "new"]));
});
