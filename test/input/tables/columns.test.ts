import { describe, expect, it } from "vitest";
import { clientsOf, idsBySite } from "../helpers.ts";

import { A, cleanly, readCsv } from "./one-client.ts";

describe("a header of two rows", () => {
  it.each([
    "id,Coordinates,,demand\n,Latitude,Longitude",
    "id,Coordinates,Coordinates,demand\nid,Latitude,Longitude,demand",
    "Export of March\nid,Position,,Plan\n,Lat,Lon,demand",
  ])("is read from %j", async (header) => {
    const { sites, rejected } = await readCsv(`${header}\na,-33.51,-70.755,80`);
    expect([clientsOf(sites[0]), [...sites[0].clients.demands], rejected]).toEqual([[A], [80], []]);
  });

  it("tells repeated names apart by their groups", async () => {
    const { sites } = await readCsv("id,Tower,,Client\n,Lat,Lon,Lat,Lon\na,-33.5,-70.75,-33.51,-70.755");
    expect(clientsOf(sites[0])).toEqual([A]);
  });
});

describe("ids", () => {
  it.each([
    "Nom",
    "NOMBRE",
    "Nome",
    "Naam",
    "Название",
    "Kunden-Nr.",
    "Nº de cliente",
    "Código do cliente",
    "Código",
  ])("are read from %s", async (header) => expect(await cleanly(`${header},lat,lon\n${A}`)).toEqual([A]));

  it.each(["Account #", "Acct No", "Customer #", "Acct. #", "CUST_NO"])(
    "come from %s before a name",
    async (header) => {
      expect(await cleanly(`Name,${header},lat,lon\nAnn,${A}`)).toEqual([A]);
    },
  );

  it("that fall back to rows name the likely column, until the settings say that there is none", async () => {
    const text = "town,street,Line Ref,azimuth,distance\nX,High,71,1,1\nX,Low,72,2,2";
    const instance = await readCsv(text);
    expect(idsBySite(instance)).toEqual({ site: ["row-2", "row-3"] });
    expect(instance.warnings).toEqual([expect.stringContaining('--column "id=Line Ref" if')]);
    expect((await readCsv(text, { columns: { id: "" } })).warnings).toEqual([]);
  });
});
