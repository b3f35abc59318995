/** Builds dist/: the CLI, the library and the construct for Node 20, their types, and the Lambda bundles. */
import { execSync } from "node:child_process";
import { rmSync } from "node:fs";
import { build } from "esbuild";
import metadata from "../package.json" with { type: "json" };
import { buildFunctions } from "./build-functions.ts";
import { buildPage } from "./build-page.ts";

/** Loaded by every solve, and shaken down to a fraction: as separate files it would double the start-up time. */
const BUNDLED = ["zod"];

rmSync("dist", { recursive: true, force: true });
await buildPage();
await build({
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
  logLevel: "warning",
});
await buildFunctions();
execSync("tsc --project tsconfig.types.json", { stdio: "inherit" });
