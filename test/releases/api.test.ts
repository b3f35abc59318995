/** Programs that were written against a release keep working. */
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import * as library from "../../lib/index.ts";
import { beamplan, keptBy } from "./kept.ts";

const wordsIn = (...files) =>
  files.flatMap((file) =>
    readFileSync(`dist/types/${file}`, "utf8")
      .replace(/\/\*.*?\*\//gs, "")
      .match(/\w+/g),
  );

describe.each(["0.1.0", "b2fe0c7"])("release %s", (release) => {
  const { exports, commands } = keptBy(release).json("api.json");

  test("its exports are there", () => {
    expect(Object.keys(library)).toEqual(expect.arrayContaining(exports));
  });

  test.each(Object.entries(commands))("%s has its flags", (command, flags) => {
    const { stdout } = beamplan(command, "--help");
    expect(stdout).toContain(`Usage: beamplan ${command}`);
    expect(stdout.match(/--[a-z-]+/g)).toEqual(expect.arrayContaining(flags.split(" ")));
  });
});

describe("release b2fe0c7", () => {
  const { path, json } = keptBy("b2fe0c7");
  const { types, schemas, construct } = json("api.json");

  test("its types, its schemas, and its construct's props and members are there", () => {
    expect(wordsIn("lib/index.d.ts")).toEqual(expect.arrayContaining(types));
    expect(readdirSync("schemas")).toEqual(expect.arrayContaining(schemas));
    expect(wordsIn("infra/beamplan.d.ts")).toEqual(
      expect.arrayContaining([...construct.props, ...construct.members]),
    );
  });

  test("the JSON of inspect only gains fields and warnings, and a reason may be reworded", () => {
    const { stdout } = beamplan(
      "inspect",
      path("input/tables"),
      "--terrain",
      path("input/hills.tif"),
      "--json",
    );
    const { terrain, rejected, warnings, ...rest } = json("output/inspect.json");
    expect(JSON.parse(stdout)).toMatchObject({
      ...rest,
      terrain: terrain.map((each) => ({ ...each, files: [expect.stringContaining("hills.tif")] })),
      rejected: rejected.map((each) => ({ ...each, reason: expect.any(String) })),
      warnings: expect.any(Array),
    });
  });
});
