/** A newcomer's first minutes with the built program: `init`, and the examples in the help. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, it } from "vitest";
import { EXAMPLES } from "../../lib/cli/examples.ts";
import { filesIn, scratch } from "../adapters/scratch.ts";

const beamplan = (cwd, line) =>
  spawnSync(process.execPath, [resolve("dist/beamplan.js"), ...line.split(" ")], { encoding: "utf8", cwd });

it("writes a folder that the command which it prints plans with no warning", () => {
  const cwd = scratch();
  const [, next] = /^ {2}beamplan (.*)$/m.exec(beamplan(cwd, "init deep/town").stdout);
  expect(beamplan(cwd, next)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/beams cover 40 clients\. That is optimal/),
    stderr: `Reports written. Open ${join("plan", "report.html")}\n`,
  });
});

it("writes nothing where a file is in its way", () => {
  const cwd = scratch({ "town/clients.csv": "mine", taken: "a file" });
  expect(beamplan(cwd, "init town")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("town: already has clients.csv"),
  });
  expect(filesIn(cwd, "town")).toEqual({ "clients.csv": "mine" });
  expect(beamplan(cwd, "init taken")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("taken: cannot be written"),
  });
});

it("has the ranges that its own account of the link budget gives", () => {
  const rows = readFileSync("examples/starter/README.md", "utf8")
    .split("\n")
    .map((line) => line.split("|").map((cell) => cell.trim()))
    .filter((cells) => /^-?\d/.test(cells[2]));
  const [power, clientGain, edge, losses, sensitivity, fade, frequency] = rows.map((cells) =>
    Number(cells[2]),
  );
  const models = rows.slice(7).map(([, name, width, gain, range]) => {
    const budget = power + Number(gain) + clientGain - edge - losses - sensitivity - fade;
    const kilometres = 10 ** ((budget - 92.45 - 20 * Math.log10(frequency)) / 20);
    expect(Number(range)).toBe(100 * Math.floor(10 * kilometres));
    return { name, width: Number(width), range: Number(range) };
  });
  expect(JSON.parse(readFileSync("examples/starter/beamplan.json", "utf8")).antenna.catalog).toEqual(models);
});

it("ends every command's help with examples, which have only flags that it lists", () => {
  const cwd = scratch();
  const commands = beamplan(cwd, "--help").stdout.match(/(?<=^ {2})(?!help|beamplan)[a-z]+(?= )/gm);
  expect(commands).toContain("submit");
  for (const command of commands) {
    const [flags, examples] = beamplan(cwd, `${command} --help`).stdout.split("\nExamples:\n");
    expect(examples).toMatch(new RegExp(`beamplan ${command} .*\n$`));
    expect(flags.match(/--[a-z-]+/g)).toEqual(expect.arrayContaining(examples.match(/--[a-z-]+/g) ?? []));
  }
});

it("runs the examples that need no cloud", () => {
  const cwd = scratch();
  for (const command of ["init", "solve", "inspect", "batch", "verify"]) {
    for (const [, args] of EXAMPLES[command]) expect(beamplan(cwd, args).status, args).toBe(0);
  }
});

it("warns when the reports go among the input, and not when they have a folder within it", () => {
  const cwd = scratch({ "town/homes.csv": "id,azimuth,distance\na,0,100" });
  const warnings = (out) => beamplan(cwd, `solve town --width 60 --range 2km --out ${out}`).stderr;
  expect([warnings("town/plan"), warnings("town/plan")].join()).not.toContain("warning");
  expect(warnings("./town/")).toMatch(/^warning: --out is the input's own folder/);
});
