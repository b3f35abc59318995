/** What the CLI's bundles and the Lambda bundles have in common. */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { type BuildOptions, build, type Metafile } from "esbuild";
import { slimProjections } from "./slim-projections.ts";

/** Bundles for Node into one folder, writes the licences of the packages that went in, and returns the bundles' paths. */
export async function bundle(...builds: (BuildOptions & { outdir: string })[]): Promise<string[]> {
  const metafiles = await Promise.all(builds.map(buildForNode));
  const folders = metafiles
    .flatMap(({ inputs }) => Object.keys(inputs))
    .flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  writeFileSync(
    `${builds[0].outdir}/THIRD-PARTY-LICENSES.txt`,
    [...new Set(folders)].sort().map(licenceOf).join("\n\n"),
  );
  return metafiles.flatMap(({ outputs }) => Object.keys(outputs));
}

async function buildForNode(options: BuildOptions): Promise<Metafile> {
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
  return metafile;
}

function licenceOf(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  return [
    `== ${name} ${version} (${license}) ==`,
    ...files.map((file) => readFileSync(`${folder}/${file}`, "utf8")),
  ].join("\n\n");
}
