/** Builds dist/: the CLI, the library and the construct for Node 20, their types, and the Lambda bundles. */
import { execSync } from "node:child_process";
import { readdirSync, rmSync } from "node:fs";
import { build } from "esbuild";
import metadata from "../package.json" with { type: "json" };
import { buildFunctions } from "./build-functions.ts";
import { buildPage } from "./build-page.ts";

/** Loaded by every solve, and shaken down to a fraction: as separate files it would double the start-up time. */
const BUNDLED = ["zod"];

await buildPage();
const { metafile } = await build({
  entryPoints: {
    beamplan: "lib/cli/beamplan.ts",
    "batch-worker": "lib/adapters/batch-worker.ts",
    index: "lib/index.ts",
    cdk: "infra/index.ts",
  },
  outdir: "dist",
  bundle: true,
  splitting: true,
  platform: "node",
  target: "node20",
  format: "esm",
  external: Object.keys({ ...metadata.dependencies, ...metadata.peerDependencies }).filter(
    (name) => !BUNDLED.includes(name),
  ),
  mainFields: ["module", "main"],
  metafile: true,
  logLevel: "warning",
});
// Chunks are named by their content, so those of earlier builds would pile up and be packed.
for (const name of readdirSync("dist")) {
  if (name.endsWith(".js") && !(`dist/${name}` in metafile.outputs)) rmSync(`dist/${name}`);
}
await buildFunctions();
execSync("tsc --project tsconfig.types.json", { stdio: "inherit" });
