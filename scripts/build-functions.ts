/** Bundles the Lambda functions into dist/functions, where the construct finds them with no bundler at hand. */
import { copyFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { bundle } from "./bundle.ts";

const root = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));

export async function buildFunctions(): Promise<void> {
  await bundle({
    entryPoints: {
      "step/index": root("functions/step.ts"),
      "dead-letter/index": root("functions/dead-letter.ts"),
    },
    outdir: root("dist/functions"),
    outExtension: { ".js": ".mjs" },

    target: "node24",
  });
  // HiGHS looks for its wasm beside the module that holds its code.
  await copyFile(fileURLToPath(import.meta.resolve("highs/runtime")), root("dist/functions/step/highs.wasm"));
}
