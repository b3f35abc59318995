import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { clientsOf, idsBySite, read, readAtMast, refusal } from "../../helpers.ts";
import { xlsx } from "../writers.ts";

const POLAR = ["id", "azimuth", "distance"];
const readBook = (sheets, settings, extras) => readAtMast("a.xlsx", xlsx(sheets, extras), settings);
const clientsIn = async (sheets, settings) => clientsOf((await readBook(sheets, settings)).sites[0]);

describe("merged cells", () => {
  it("hold their value in every row that they cover", async () => {
    const rows = [
      ["site", ...POLAR, "demand"],
      ["hill", "a", 1, 2, 5],
      [null, "b", 3, 4],
      ["vale", "c", 5, 6],
      [null, "d", 7, 8],
    ];
    const instance = await read({ "a.xlsx": xlsx({ a: { rows, merges: ["A2:A3", "A4:A6", "E2:E3"] } }) });
    expect(idsBySite(instance)).toEqual({ hill: ["a", "b"], vale: ["c", "d"] });
    expect([...instance.sites[0].clients.demands]).toEqual([5, 5]);
  });

  it("make one header of two rows", async () => {
    const rows = [["Survey"], ["id", "Coordinates"], [null, "Latitude", "Longitude"], ["a", 40.69, -73.91]];
    expect(await clientsIn({ a: { rows, merges: ["A1:C1", "A2:A3", "B2:C2"] } })).toEqual([
      ["a", 40.69, -73.91],
    ]);
  });

  it("are one column where they are merely wide", async () => {
    const rows = [
      ["id", "lat", null, "lon"],
      ["a", "40.69", null, -73.91],
    ];
    expect(await clientsIn({ a: { rows, merges: ["B1:C1", "B2:C2"] } })).toEqual([["a", 40.69, -73.91]]);
  });
});

describe("formulas", () => {
  const table = (demand, note = null) => ({
    a: [
      [...POLAR, "demand", "note"],
      ["a", 1, 2, demand, note],
      ["b", 50, 900, 3],
    ],
  });

  it("with no saved value reject the rows that need them, and only those", async () => {
    const { rejected, warnings } = await readBook(table({ formula: "40*2" }));
    expect(rejected).toMatchObject([
      { line: 2, reason: expect.stringContaining("formula with no saved value") },
    ]);
    expect(warnings).toEqual([expect.stringMatching(/1 formula with no saved value, from D2 on\. Open/)]);
    expect((await readBook(table(1, { formula: "1" }))).rejected).toEqual([]);
  });

  it("give their saved value, and are doubted if a script saved them all as 0", async () => {
    const recalculates = '<calcPr fullCalcOnLoad="1"/>';
    const saved = await readBook(table({ formula: "40*2", value: 80 }), {}, recalculates);
    expect([saved.sites[0].clients.demands[0], saved.warnings]).toEqual([80, []]);
    const zeros = await readBook(table({ formula: "40*2", value: 0 }), {}, recalculates);
    expect(zeros.warnings).toEqual([expect.stringContaining("saved as 0")]);
  });
});

describe("what is hidden", () => {
  const rows = [POLAR, ["a", 1, 2], ["left", 3, 4]];

  it("is left out, and named", async () => {
    const old = { rows: [POLAR, ["gone", 1, 2]], state: "veryHidden" };
    const instance = await readBook({ Old: old, Now: { rows, hiddenRows: [3] } });
    expect(idsBySite(instance)).toEqual({ site: ["a"] });
    expect(instance.rejected).toEqual([{ file: "a.xlsx#Now", line: 3, reason: "is hidden in the workbook" }]);
    expect(instance.warnings.join()).toMatch(
      /1 hidden row left out, from row 3.*#Old: passed over, since it is hidden/,
    );
  });

  it("is read if it is the sheet of masts", async () => {
    const masts = {
      rows: [
        ["id", "lat", "lon"],
        ["hill", 1, 2],
      ],
      state: "hidden",
    };
    const instance = await read({ "a.xlsx": xlsx({ Masts: masts, Clients: rows }) });
    expect(idsBySite(instance)).toEqual({ hill: ["a", "left"] });
    expect(instance.warnings).toEqual(["a.xlsx#Masts: read, although it is hidden."]);
  });
});

describe("number formats", () => {
  it.each([
    [7, "000", "007"],
    [1234, "000", "1234"],
    [42, '"C-"0000', "C-0042"],
    [1234, "00\\-000", "01-234"],
    [7, "0.00", "7"],
    [1234, "#,##0", "1234"],
    [45_000, 14, "2023-03-15"],
  ])("show the id %d in %s as %s", async (value, format, id) => {
    expect((await clientsIn({ a: [POLAR, [{ value, format }, 1, 2]] }))[0][0]).toBe(id);
  });

  it.each([
    [1.234, '0.0 "km"', 1234],
    [2, "0\\ \\m\\i", 3218.688],
    [1500, '0.0,"km"', 1500],
    [100, 'General" ft"', 30.48],
    [45.5, "000", 45.5],
    [1200, '0 "N"', 1200],
    [1200, '[Red]#,##0 "away"', 1200],
    [1200, '"R"0000', 1200],
  ])("give the distance %d in %s as %d m", async (value, format, metres) => {
    const sheets = { a: [POLAR, ["a", 1, { value, format }]] };
    for (const decimal of [undefined, ","]) expect((await clientsIn(sheets, { decimal }))[0][2]).toBe(metres);
  });

  it.each([
    [-73.91 / 24, "[h]:mm:ss"],
    [-73.91 / 24, 46],
    [-73.91 / 24, `[h]"°"mm"'"ss.0\\"`],
    [73.91 / 24, `[h]"°"mm"'"ss" W"`],
    [73.91, '0.00"° W"'],
    [-73.91, '0.0"E";0.0"W"'],
    [-735_436, `00\\°00\\'00\\"`],
    [-73.91, '0.00"°"'],
  ])("give the longitude %d in %s", async (value, format) => {
    expect(
      await clientsIn({
        a: [
          ["id", "lat", "lon"],
          ["a", 40.69, { value, format }],
        ],
      }),
    ).toEqual([["a", 40.69, -73.91]]);
  });

  it("keep any angle that is stored as a time", async () => {
    const property = fc.asyncProperty(fc.integer({ min: 0, max: 359_999_999 }), async (millionths) => {
      const azimuth = { value: millionths / 24e6, format: "[h]:mm:ss" };
      expect((await clientsIn({ a: [POLAR, ["a", azimuth, 2]] }))[0][1]).toBeCloseTo(millionths / 1e6, 8);
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it("do not let a date pass for a number", async () => {
    expect(await refusal(readBook({ a: [POLAR, ["a", 1, { value: 45_000, format: "d-mmm" }]] }))).toContain(
      "2023-03-15",
    );
  });
});
