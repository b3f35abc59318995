import { expect, test } from "vitest";
import { sheetFaults } from "../../lib/check/sheets.ts";
import { sheetsIn } from "../../lib/cli/load-sheets.ts";
import { planInstance } from "../../lib/planning/road.ts";
import { scratch, writeFiles } from "../adapters/scratch.ts";
import { runCli } from "../cloud/cli.ts";
import { ANTENNA, instanceOf, nested, reportsOf, site } from "../pipeline/network.ts";
import { town } from "../planning/assign/networks.ts";

async function folderOf(upload) {
  const read = await instanceOf(upload);
  const { instance, result } = await planInstance(read);
  const reports = reportsOf(instance, result);
  const faultsWith = (changed = {}) =>
    sheetFaults(read.sites, result.sites, sheetsIn(scratch({ ...reports, ...changed })));
  return { result, reports, faultsWith };
}

const UPLOAD = {
  ...town(2, 12, 1),
  assign: "best",
  effort: 0.05,
  minimize: "cost",
  beamCost: 9,
  channels: 8,
};
const { result, reports, faultsWith } = await folderOf(UPLOAD);
const { id: mast, beams } = result.sites.find(({ count }) => count > 0);
const [beam] = beams;

/** Changes the rows of a sheet that has no quoted cell, as objects. */
function edited(name, change) {
  const [header, ...lines] = reports[name]
    .trim()
    .split("\r\n")
    .map((line) => line.split(","));
  const rows = lines.map((cells) =>
    Object.fromEntries(header.map((column, place) => [column, cells[place]])),
  );
  change(rows);
  return { [name]: [header, ...rows.map(Object.values)].join("\n") };
}

test("a beam that is turned, cut short or struck out names the clients that it loses", () => {
  const loss = `That loses ${beam.clients.length} clients: ${[...beam.clients].join(", ")}`;
  const changes = [
    ([row]) => Object.assign(row, { azimuth: (beam.azimuth + 180) % 360 }),
    ([row]) => Object.assign(row, { range: 1 }),
    ([row]) => Object.assign(row, { width: "" }),
    (rows) => rows.shift(),
  ];
  for (const change of changes) {
    expect(faultsWith(edited("beams.csv", change))).toEqual([
      expect.stringMatching(`^beams.csv.* beam ${beam.id} at ${mast}\\b.*\\. ${loss}$`),
    ]);
  }
});

test("a beam that is turned a little loses only those at its edge", () => {
  const azimuth = beam.arc[0] + beam.width / 2 + 1e-4;
  const [fault] = faultsWith(edited("beams.csv", ([row]) => Object.assign(row, { azimuth })));
  expect(fault).toMatch(/That loses 1 client: c\d+$/);
});

test.each([
  ["beams.csv", "model"],
  ["beams.csv", "channel"],
  ["beams.csv", "tilt"],
  ["beams.csv", "state"],
  ["beams.csv", "magnetic_azimuth"],
  ["beams.csv", "mast_lat"],
  ["clients.csv", "beam"],
  ["clients.csv", "back_azimuth"],
  ["clients.csv", "magnetic_back_azimuth"],
  ["materials.csv", "new"],
  ["rollout.csv", "order"],
])("%s with another %s is refused", (name, column) => {
  expect(faultsWith(edited(name, ([row]) => Object.assign(row, { [column]: 77 })))).toEqual([
    expect.stringMatching(`^${name}, line 2: .* has ${column} 77 where the plan has [^ ]+$`),
  ]);
});

test.each(["beams.csv", "clients.csv", "materials.csv", "rollout.csv"])(
  "%s may be sorted, but may not lose, repeat or invent a row",
  (name) => {
    const after = (change) => faultsWith(edited(name, change));
    expect(after((rows) => rows.reverse())).toEqual([]);
    expect(after((rows) => rows.pop())).toEqual([expect.stringContaining("has no row for")]);
    expect(after((rows) => rows.push(rows[0]))).toEqual([expect.stringContaining("listed twice")]);
    expect(after((rows) => rows.push({ ...rows[0], site: "x" }))).toEqual([
      expect.stringContaining("not in the plan"),
    ]);
    expect(faultsWith({ [name]: "" })).not.toEqual([]);
  },
);

test("a sheet that was saved with semicolons, decimal commas and a column of notes passes", () => {
  const text = reports["beams.csv"].replaceAll(",", ";").replaceAll(".", ",").replaceAll("\r\n", ";done\r\n");
  expect(faultsWith({ "beams.csv": text })).toEqual([]);
});

test("untouched sheets pass, whatever the names and the kinds of site", async () => {
  const ids = [
    "=1+1",
    "'=1+1",
    "-",
    " a",
    "a",
    "a ",
    "\tb",
    "'",
    "' c",
    '"d"',
    "e,f;g",
    "h\ni",
    "é",
    "007",
    '="j"',
  ];
  const clients = ids.map((id, index) => ({ id, azimuth: 24 * index, distance: 150 * index }));
  const installed = [{ id: "@omni", azimuth: 0, width: 360, range: 400 }];
  const { faultsWith } = await folderOf({
    sites: [
      { id: "+nowhere", antenna: ANTENNA, clients, installed },
      { id: " far north", lat: 89.9, lon: 179.99, antenna: { width: 40, range: 50_000 }, clients },
      site("failed", 3, 1, { antenna: { width: -1, range: 5 } }),
      site("crowded", 40, 1, { antenna: { width: 1, range: 2000 }, maxOverlap: 1, capacity: 0.5 }),
      nested("rectangles", 9),
    ],
  });
  expect(faultsWith()).toEqual([]);
});

test("the command checks a folder's sheets, and says which", async () => {
  const cwd = scratch({ "net.json": UPLOAD });
  writeFiles(`${cwd}/plan`, reports);
  const verify = (plan) => runCli(cwd, ["verify", "net.json", plan]);
  expect((await verify("plan")).stdout).toContain(
    "The sheets agree with the plan: beams.csv, clients.csv, materials.csv",
  );
  writeFiles(
    `${cwd}/plan`,
    edited("beams.csv", (rows) => rows.shift()),
  );
  expect(await verify("plan")).toMatchObject({
    code: 1,
    stdout: expect.stringContaining(beam.clients.at(0)),
  });
  expect((await verify("plan/result.json")).code).toBe(0);
});
