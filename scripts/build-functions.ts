/** Bundles the Lambda functions into dist/functions, where the construct finds them with no bundler at hand. */
import { copyFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));

export async function buildFunctions(): Promise<void> {
  await build({
    entryPoints: {
      "step/index": root("functions/step.ts"),
      "dead-letter/index": root("functions/dead-letter.ts"),
    },
    outdir: root("dist/functions"),
    outExtension: { ".js": ".mjs" },
    bundle: true,
    platform: "node",
    target: "node24",
    format: "esm",
    // The ES builds of the SDK shake down to the few calls in use. Names are kept, for readable stack traces.
    mainFields: ["module", "main"],
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    banner: {
      js: 'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);',
    },
    logLevel: "warning",
  });
  // HiGHS looks for its wasm beside the module that holds its code.
  await copyFile(fileURLToPath(import.meta.resolve("highs/runtime")), root("dist/functions/step/highs.wasm"));
}
