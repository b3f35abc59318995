/** `solve` and `verify` as built, from the command line. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "beamplan-cli-"));
afterAll(() => rmSync(folder, { recursive: true }));

const beamplan = (...args) =>
  spawnSync(process.execPath, ["dist/beamplan.js", ...args], { encoding: "utf8" });
const LAW = ["--width", "60", "--range", "2000"];

function file(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

describe("solve", () => {
  it("prints the beams and the answer, and warns of what it left out", () => {
    const clients = file("clients.csv", "id,azimuth,distance\na,350,2000\nb,30,1000\nc,north,5\nd,90,9000\n");
    const { status, stdout, stderr } = beamplan("solve", clients, ...LAW, "--min-width", "15");
    expect([status, stdout]).toEqual([
      0,
      `Beam    Azimuth   Width    Range  Clients
──────  ───────  ──────  ───────  ───────
site-1   10.00°  50.00°  2,190 m        2

1 beam covers 2 of 3 clients. That is optimal: no fewer will do.
`,
    ]);
    expect(stderr).toMatch(
      /skipped 1 row:\n {2}clients.csv, line 4: .*\n.*1 client unreachable:\n {2}d at site: 9,000 m away/,
    );
  });

  it("shows the gap of a plan that is not proven", () => {
    expect(beamplan("solve", "examples/rectangles.json", "--algorithm", "sweep").stdout).toContain(
      "3 rectangles cover 7 points. That is feasible, but not proven least: at least 2 are needed, a gap of 1.",
    );
  });

  it("prints the very bytes that it writes, and reports changes against them", () => {
    const out = join(folder, "out");
    const { stdout } = beamplan("solve", "examples/valley", "--json", "--out", out);
    expect(readFileSync(join(out, "result.json"), "utf8")).toBe(stdout);
    expect(readdirSync(out)).not.toContain("changes.csv");
    expect(
      beamplan("solve", "examples/valley", "--json", "--out", out, "--previous", join(out, "result.json"))
        .stdout,
    ).toBe(stdout);
    expect(readFileSync(join(out, "changes.csv"), "utf8").trim().split("\n")).toHaveLength(1);
  });

  it("sums up the changes since a previous plan, as batch does, with the same reports", () => {
    const clients = file("moved.csv", "id,lat,lon\na,45,9.001\nb,45,9.012\n");
    const run = (command, masts, ...flags) =>
      beamplan(
        command,
        clients,
        ...LAW,
        "--sites",
        file("masts.csv", `id,lat,lon\nwest,45,9\n${masts}`),
        ...flags,
      );
    const previous = ["--previous", file("before.json", run("solve", "", "--json").stdout)];
    expect(run("solve", "", ...previous).stdout).toContain("Nothing has changed since the previous plan.");
    const [solved, batched] = ["solve", "batch"].map((command) => {
      const out = join(folder, `moved-${command}`);
      expect(run(command, "east,45,9.02", ...previous, "--out", out).stdout).toContain(
        "Since the previous plan: 1 beam added, 0 re-aimed, 0 removed, 1 client to turn to another mast.",
      );
      return ["changes.csv", "clients.csv", "report.html"].map((name) =>
        readFileSync(join(out, name), "utf8"),
      );
    });
    expect(solved[0]).toMatch(/^east,moved,east-1,b,.*,west,west-1/m);
    expect(batched).toEqual(solved);
  });

  it("solves the other sites when one is bad, exits with 1, and lets no id drive the terminal", () => {
    const clients = [{ azimuth: 0, distance: 10 }];
    const sites = [
      { id: "山\u001b[2J", clients },
      { id: "bad", maxOverlap: 0, clients },
    ];
    const { status, stdout, stderr } = beamplan(
      "solve",
      file("sites.json", JSON.stringify({ sites })),
      ...LAW,
    );
    expect(status).toBe(1);
    expect(stdout).toContain(
      "山 [2J      1       1            0  optimal\nbad                 0            1  failed",
    );
    expect(stderr).toMatch(/^error: Site bad: sites.json, .*maxOverlap/);
  });

  it.each([
    [["solve", "nowhere.csv"], /nowhere.csv: there is no such file/],
    [["solve", "examples/valley/clients.csv", "--site", "46.5,8.1"], /--width/],
    [["solve", "examples/valley", "--algorithm", "magic"], /exact, paper, tallest-first, sweep/],
    [["slove"], /Did you mean solve/],
  ])("exits with 2 and one clear message for %j", (args, message) => {
    const { status, stdout, stderr } = beamplan(...args);
    expect([status, stdout, stderr]).toEqual([2, "", expect.stringMatching(message)]);
    expect(stderr).not.toMatch(/\n\s+at /);
  });
});

it.each(["solve", "batch"])(
  "%s says what is proven of a network, and what choosing masts saves",
  (command) => {
    const run = (rule) =>
      beamplan(command, "examples/valley", "--assign", rule, "--out", join(folder, command)).stdout;
    const nearest = run("nearest");
    expect(nearest).toMatch(/(optimal|minimal,) with each client on its nearest mast\.\n.*add --assign best/);
    expect(nearest).not.toContain("no fewer will do");
    const [, count] = /^(\d+) beams (cover|serve)/m.exec(nearest);
    expect(run("best")).toMatch(new RegExp(`nearest mast it takes ${count}, so this saves \\d+ beams`));
  },
);

it("verify says so when it is not given a plan's channels", () => {
  const input = [file("two.csv", "azimuth,distance\n0,900\n180,1900\n"), ...LAW];
  const result = file("tuned.json", beamplan("solve", ...input, "--channels", "2", "--json").stdout);
  expect(beamplan("verify", ...input, result).stdout).toMatch(/^OK: .*\nNot checked: the beams' channels/);
  expect(beamplan("verify", ...input, result, "--channels", "2").stdout).toMatch(/^OK: .*\n$/);
});

it("verify passes a sound result and fails it under a rule that it breaks", () => {
  const result = file("result.json", beamplan("solve", "examples/valley", "--json").stdout);
  expect(beamplan("verify", "examples/valley", result)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^OK: 7 sites/),
  });
  expect(beamplan("verify", "examples/valley", result, "--capacity", "10")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^Site \S+: beam .* over its capacity of 10/),
  });
});

describe("a budget", () => {
  const flags = ["--minimize", "cost", "--budget", "$6,000", "--effort", "0.1", "--no-terrain"];

  it("is planned alike by solve and batch, and its stored proof is confirmed", () => {
    const out = join(folder, "budget");
    const { stdout } = beamplan("solve", "examples/valley", ...flags);
    expect(stdout).toMatch(/The plan costs [\d,]+ and serves [\d.]+% of the demand/);
    expect(stdout).toMatch(/The budget leaves out \d+ clients that a beam could serve/);
    expect(beamplan("batch", "examples/valley", ...flags, "--out", out).stdout).toContain(
      /The plan costs .*/.exec(stdout)[0],
    );
    expect(readFileSync(join(out, "result.json"), "utf8")).toBe(
      beamplan("solve", "examples/valley", ...flags, "--json").stdout,
    );
    expect(beamplan("verify", "examples/valley", out, ...flags).stdout).toMatch(
      /^OK: .*Proof confirmed: the budget serves a demand of at most \d+/s,
    );
  });
});
