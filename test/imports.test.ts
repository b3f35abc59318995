/** Holds every folder of lib/ to the imports that docs/architecture.md allows it. */
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";

/** A folder may import itself and these. */
const FOLDERS = {
  solver: [],
  model: [],
  terrain: ["model"],
  check: ["model", "terrain"],
  planning: ["solver", "model", "terrain", "check"],
  input: ["model", "terrain"],
  report: ["model", "terrain"],
  pipeline: ["model", "terrain", "check", "planning", "input", "report"],
  adapters: ["model", "terrain", "planning", "report", "pipeline"],
  cli: ["model", "terrain", "check", "planning", "input", "report", "pipeline", "adapters"],
  "index.ts": ["model", "terrain", "check", "planning", "input", "adapters"],
};
/** The folders of planning. Each may import those before it, and none the road that calls them. */
const STEPS = ["group", "assign", "aim", "channels"];

function isAllowed(file, specifier) {
  const [folder, step] = file.split("/");
  if (!specifier.startsWith(".")) {
    return folder !== "solver" && (folder === "adapters" || !specifier.startsWith("@aws-"));
  }
  const target = posix.join(posix.dirname(file), specifier);
  const [toFolder, toStep] = target.split("/");
  if (target === "../package.json") return folder === "cli";
  if (toFolder !== folder) return FOLDERS[folder]?.includes(toFolder) ?? false;
  if (folder !== "planning" || !STEPS.includes(step)) return true;
  return toStep !== "road.ts" && STEPS.indexOf(toStep) <= STEPS.indexOf(step);
}

const imports = readdirSync("lib", { recursive: true })
  .map((file) => file.replaceAll("\\", "/"))
  .filter((file) => file.endsWith(".ts") && !file.endsWith(".generated.ts"))
  .flatMap((file) =>
    [...readFileSync(`lib/${file}`, "utf8").matchAll(/(?:\bfrom |\bimport\(|^import )"([^"\s]+)"/gm)].map(
      ([, specifier]) => [file, specifier],
    ),
  );

test("every import points up the list", () => {
  expect(imports).toContainEqual(["planning/plan-site.ts", "./group/group.ts"]);
  expect(imports.filter(([file, specifier]) => !isAllowed(file, specifier))).toEqual([]);
});

test.each([
  ["check/verify.ts", "../solver/cover/exact.ts"],
  ["solver/order.ts", "node:fs"],
  ["model/result.ts", "../input/read.ts"],
  ["pipeline/solve.ts", "@aws-sdk/client-s3"],
  ["planning/group/group.ts", "../assign/assign.ts"],
  ["planning/assign/assign.ts", "../aim/aim.ts"],
  ["planning/aim/aim.ts", "../road.ts"],
  ["unlisted/file.ts", "../model/result.ts"],
])("%s may not import %s", (file, specifier) => {
  expect(isAllowed(file, specifier)).toBe(false);
});

/** Each circle that a depth-first search closes, from a file round to that file again. */
function circlesIn(pairs) {
  const [circles, finished] = [[], new Set()];
  const visit = (file, path) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(" -> "));
    if (path.includes(file) || finished.has(file)) return;
    for (const [from, specifier] of pairs) {
      if (from === file && specifier.startsWith("."))
        visit(posix.join(posix.dirname(file), specifier), [...path, file]);
    }
    finished.add(file);
  };
  for (const [file] of pairs) visit(file, []);
  return circles;
}

test("no files import each other in a circle, not even for types or lazily", () => {
  expect(circlesIn(imports)).toEqual([]);
});

test("a circle is found, and two ways to one file are none", () => {
  const diamond = [
    ["a.ts", "./in/b.ts"],
    ["a.ts", "./c.ts"],
    ["in/b.ts", "../c.ts"],
  ];
  expect(circlesIn(diamond)).toEqual([]);
  expect(circlesIn([...diamond, ["c.ts", "./a.ts"]])).toEqual(["a.ts -> in/b.ts -> c.ts -> a.ts"]);
});
