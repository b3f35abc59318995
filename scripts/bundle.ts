/** What the CLI's bundles and the Lambda bundles have in common. */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { type BuildOptions, build } from "esbuild";
import { slimProjections } from "./slim-projections.ts";

/** Bundles for Node, writes the licences of the packages that went in, and returns the paths of the bundles. */
export async function bundle(options: BuildOptions & { outdir: string }): Promise<string[]> {
  const { metafile } = await build({
    ...options,
    bundle: true,
    platform: "node",
    format: "esm",
    // ES builds shake down to the few calls in use. Names are kept, for readable stack traces.
    mainFields: ["module", "main"],
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    banner: {
      js: 'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);',
    },
    plugins: [...(options.plugins ?? []), slimProjections],
    metafile: true,
    logLevel: "warning",
  });
  const folders = Object.keys(metafile.inputs).flatMap(
    (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  writeFileSync(
    `${options.outdir}/THIRD-PARTY-LICENSES.txt`,
    [...new Set(folders)].sort().map(licenceOf).join("\n\n"),
  );
  return Object.keys(metafile.outputs);
}

function licenceOf(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  return [
    `== ${name} ${version} (${license}) ==`,
    ...files.map((file) => readFileSync(`${folder}/${file}`, "utf8")),
  ].join("\n\n");
}
