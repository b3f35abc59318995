/** The settings that change how a plan is shown, and not the plan. */
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { expect, it } from "vitest";
import { filesIn, scratch } from "../adapters/scratch.ts";

const beamplan = (cwd, line) =>
  spawnSync(process.execPath, [resolve("dist/beamplan.js"), ...line.split(" ")], { encoding: "utf8", cwd });

const upload = (settings = {}) =>
  scratch({
    "in/clients.csv": "id,azimuth,distance\nnear,10,500\nfar,90,8046.72\n",
    "in/beamplan.json": JSON.stringify({
      site: { lat: 80, lon: 0 },
      antenna: { catalog: [{ name: "horn", width: 30, range: 1524 }] },
      ...settings,
    }),
  });

it("shows feet and miles in the terminal, opens the page in them, and leaves the other files in metres", () => {
  const cwd = upload({ units: "imperial" });
  const { stdout, stderr } = beamplan(cwd, "solve in --out feet");
  expect(stdout).toContain("5,000 ft");
  expect(stderr).toContain("far at site: 5 mi away, beyond the longest range of 5,000 ft");
  expect(beamplan(cwd, "solve in --units metric --out metres").stdout).toContain("1,524 m");
  const { "report.html": page, ...files } = filesIn(cwd, "feet");
  expect(page).toContain('"runSettings":{"units":"imperial"}');
  expect(filesIn(cwd, "metres")).toMatchObject(files);
});

it("gives bearings for the day that is asked for, records it, and does the same in a batch", () => {
  const cwd = upload();
  const [solved, batched] = ["solve", "batch"].map((command) => {
    beamplan(cwd, `${command} in --magnetic-date 2025-01-01 --units imperial --out ${command}`);
    return filesIn(cwd, command);
  });
  // The model's published test value for this place and day is 1.28°.
  expect(solved["beams.csv"]).toContain(",true north,8.7,1.28,2025-01-01,");
  expect(solved["report.html"]).toContain('"magneticDate":"2025-01-01"');
  expect(batched).toMatchObject(solved);
});

it.each(["2030-01-01", "2027-02-30", "soon"])("refuses the day %s", (date) => {
  expect(beamplan(upload(), `solve in --magnetic-date ${date}`)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/--magnetic-date: .* Give one from 2025-01-01 to 2029-12-31/),
  });
});
