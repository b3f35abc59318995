/** Builds dist/: the CLI, the library and the construct for Node 20, their types, and the Lambda bundles. */

import { execSync } from "node:child_process";
import { readdirSync, rmSync } from "node:fs";
import metadata from "../package.json" with { type: "json" };
import { buildFunctions } from "./build-functions.ts";
import { buildPage } from "./build-page.ts";
import { bundle } from "./bundle.ts";
import { oneChunk } from "./one-chunk.ts";

/** Every solve loads these, and finding their many files would take longer than a small solve does. */
const BUNDLED = ["commander", "fastest-levenshtein", "geographiclib-geodesic", "zod"];

await buildPage();
const common = {
  outdir: "dist",
  splitting: true,
  target: "node20",
  external: Object.keys({ ...metadata.dependencies, ...metadata.peerDependencies }).filter(
    (name) => !BUNDLED.includes(name),
  ),
};
const outputs = await bundle(
  {
    ...common,
    entryPoints: { beamplan: "lib/cli/beamplan.ts" },
    plugins: [oneChunk("lib/cli/solve.ts", ["lib/cli/program.ts"])],
  },
  {
    ...common,
    entryPoints: {
      "batch-worker": "lib/adapters/batch-worker.ts",
      "interrupt-worker": "lib/adapters/interrupt-worker.ts",
      index: "lib/index.ts",
      cdk: "infra/index.ts",
    },
  },
);
// Chunks are named by their content, so those of earlier builds would pile up and be packed.
for (const name of readdirSync("dist")) {
  if (name.endsWith(".js") && !outputs.includes(`dist/${name}`)) rmSync(`dist/${name}`);
}
await buildFunctions();
execSync("tsc --project tsconfig.types.json", { stdio: "inherit" });
